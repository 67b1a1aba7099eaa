namespace BioTrack.Core.Common;

/// <summary>The camera's frame: rows from the top, each pair of pixels as Y, U, Y, V (full-range BT.601).</summary>
internal static class FrameFormat
{
    public const int Width = 96;
    public const int Height = 96;
    public const int RowBytes = Width * 2;
    public const int Bytes = RowBytes * Height;
}
