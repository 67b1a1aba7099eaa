namespace BioTrack.HostLink.Settings;

/// <summary>A rectangle of a frame, in pixels from its top left.</summary>
internal readonly record struct Region(int X, int Y, int Width, int Height)
{
    public bool Contains(int x, int y) => x >= X && x < X + Width && y >= Y && y < Y + Height;

    public override string ToString() => $"{X},{Y},{Width},{Height}";
}
