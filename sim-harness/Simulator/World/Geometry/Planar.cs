namespace BioTrack.Simulator.World.Geometry;

/// <summary>Plane geometry. Lengths are metres from the arena's centre; angles are counter-clockwise radians.</summary>
internal static class Planar
{
    public static Vector2 Direction(float angle)
    {
        (float sin, float cos) = MathF.SinCos(angle);
        return new Vector2(cos, sin);
    }

    /// <summary>The same angle, between -π and π.</summary>
    public static float Wrap(float angle) => angle - (MathF.Tau * MathF.Round(angle / MathF.Tau));

    public static float Angle(this Vector2 vector) => MathF.Atan2(vector.Y, vector.X);

    public static Vector2 Left(this Vector2 vector) => new(-vector.Y, vector.X);

    public static Vector2 Unit(this Vector2 vector) =>
        vector == Vector2.Zero ? Vector2.UnitX : vector / vector.Length();

    /// <summary>The vector as seen by something facing along <paramref name="axis"/>: X ahead, Y left.</summary>
    public static Vector2 Into(this Vector2 vector, Vector2 axis) =>
        new((vector.X * axis.X) + (vector.Y * axis.Y), (vector.Y * axis.X) - (vector.X * axis.Y));

    /// <summary>The inverse of <see cref="Into"/>.</summary>
    public static Vector2 OutOf(this Vector2 vector, Vector2 axis) => (axis * vector.X) + (axis.Left() * vector.Y);

    /// <summary>The nearest point inside a square about the origin.</summary>
    public static Vector2 Within(this Vector2 point, float halfSide) =>
        new(Math.Clamp(point.X, -halfSide, halfSide), Math.Clamp(point.Y, -halfSide, halfSide));

    /// <summary>How many lengths of <paramref name="ray"/> lead out of a square about the origin.</summary>
    public static float ExitFromSquare(Vector2 from, Vector2 ray, float halfSide)
    {
        float byX = ray.X == 0 ? float.MaxValue : (MathF.CopySign(halfSide, ray.X) - from.X) / ray.X;
        float byY = ray.Y == 0 ? float.MaxValue : (MathF.CopySign(halfSide, ray.Y) - from.Y) / ray.Y;
        return MathF.Min(byX, byY);
    }
}
