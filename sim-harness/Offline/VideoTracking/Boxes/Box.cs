using System.Numerics;

namespace BioTrack.VideoTracking.Boxes;

/// <summary>An upright box in pixels, by its centre. Pixel 0 covers 0 to 1.</summary>
internal readonly record struct Box(float CentreX, float CentreY, float Width, float Height)
{
    public Vector2 Centre => new(CentreX, CentreY);
    public float Left => CentreX - Width / 2;
    public float Top => CentreY - Height / 2;
    public float Right => CentreX + Width / 2;
    public float Bottom => CentreY + Height / 2;
    public float Area => Width * Height;

    /// <summary>The side of a square of the same area.</summary>
    public float Size => MathF.Sqrt(Area);

    public static Box FromCorner(float left, float top, float width, float height) =>
        new(left + width / 2, top + height / 2, width, height);

    public Box At(float centreX, float centreY) => this with { CentreX = centreX, CentreY = centreY };

    public Box Scaled(float factor) => Scaled(factor, factor);

    public Box Scaled(float across, float down) => this with { Width = Width * across, Height = Height * down };

    /// <summary>Moved no further than needed to have its centre in a frame of this size.</summary>
    public Box CentredWithin(int width, int height) =>
        At(Math.Clamp(CentreX, 0, width), Math.Clamp(CentreY, 0, height));

    public float DistanceTo(Box other) => float.Hypot(CentreX - other.CentreX, CentreY - other.CentreY);

    /// <summary>Intersection over union.</summary>
    public float Overlap(Box other)
    {
        float across = Math.Min(Right, other.Right) - Math.Max(Left, other.Left);
        float down = Math.Min(Bottom, other.Bottom) - Math.Max(Top, other.Top);
        float shared = Math.Max(0, across) * Math.Max(0, down);
        return shared / (Area + other.Area - shared);
    }
}
