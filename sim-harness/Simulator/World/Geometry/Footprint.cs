namespace BioTrack.Simulator.World.Geometry;

/// <summary>A turned rectangle on the floor. <paramref name="Axis"/> is the unit vector along its length.</summary>
internal readonly record struct Footprint(Vector2 Centre, Vector2 Axis, Vector2 HalfSize)
{
    public const float Missed = float.PositiveInfinity;

    public Vector2[] Corners =>
        [Corner(1, 1), Corner(-1, 1), Corner(-1, -1), Corner(1, -1)];

    public Footprint Grown(float margin) => this with { HalfSize = HalfSize + new Vector2(margin) };

    public Vector2 NearestTo(Vector2 point) =>
        Centre + Vector2.Clamp((point - Centre).Into(Axis), -HalfSize, HalfSize).OutOf(Axis);

    public float DistanceTo(Vector2 point) => Vector2.Max(Overhang(point), Vector2.Zero).Length();

    /// <summary>The margin by which the rectangle would have to grow to reach a point.</summary>
    public float MarginTo(Vector2 point)
    {
        Vector2 overhang = Overhang(point);
        return MathF.Max(overhang.X, overhang.Y);
    }

    /// <summary>How far the rectangle reaches from its centre along a unit vector.</summary>
    public float Reach(Vector2 direction) => Vector2.Dot(Vector2.Abs(direction.Into(Axis)), HalfSize);

    public bool Overlaps(Footprint other)
    {
        foreach (Vector2 axis in (ReadOnlySpan<Vector2>)[Axis, Axis.Left(), other.Axis, other.Axis.Left()])
            if (MathF.Abs(Vector2.Dot(other.Centre - Centre, axis)) >= Reach(axis) + other.Reach(axis)) return false;
        return true;
    }

    public bool Blocks(Vector2 from, Vector2 to) => Hit(from, to - from, out _) < 1;

    /// <summary>
    /// How many lengths of <paramref name="ray"/> lead to the rectangle: 0 from inside, or <see cref="Missed"/>.
    /// </summary>
    public float Hit(Vector2 from, Vector2 ray, out Vector2 normal)
    {
        (float enter, float leave) = Crossing(from, ray, out normal);
        return enter <= leave ? enter : Missed;
    }

    /// <summary>The crossing of a ray from the origin.</summary>
    public (float Enter, float Leave) Crossing(Vector2 ray) => Crossing(Vector2.Zero, ray, out _);

    /// <summary>
    /// After how many of its lengths a ray enters and leaves. If it misses, it leaves before it enters.
    /// </summary>
    public (float Enter, float Leave) Crossing(Vector2 from, Vector2 ray, out Vector2 normal)
    {
        Vector2 origin = (from - Centre).Into(Axis), along = ray.Into(Axis);
        Vector2 first = (-HalfSize - origin) / along, second = (HalfSize - origin) / along;
        Vector2 enter = Vector2.MinNative(first, second), leave = Vector2.MaxNative(first, second);
        bool throughEnd = enter.X > enter.Y;
        normal = throughEnd ? Axis * -MathF.CopySign(1, along.X) : Axis.Left() * -MathF.CopySign(1, along.Y);
        float distance = throughEnd ? enter.X : enter.Y;
        return (distance < 0 ? 0 : distance, MathF.Min(leave.X, leave.Y));
    }

    private Vector2 Overhang(Vector2 point) => Vector2.Abs((point - Centre).Into(Axis)) - HalfSize;

    private Vector2 Corner(int ahead, int left) => Centre + (HalfSize * new Vector2(ahead, left)).OutOf(Axis);
}
