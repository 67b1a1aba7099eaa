namespace BioTrack.MotionCapture.Geometry;

/// <summary>A point or a direction in the arena. Doubles, because calibrations are too ill-scaled for floats.</summary>
internal readonly record struct Vec3(double X, double Y, double Z)
{
    public static Vec3 Up => new(0, 0, 1);

    public double Length => Math.Sqrt(Dot(this));
    public Vec3 Unit => this / Length;

    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);
    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);
    public static Vec3 operator -(Vec3 a) => a * -1;
    public static Vec3 operator *(Vec3 a, double k) => new(a.X * k, a.Y * k, a.Z * k);
    public static Vec3 operator /(Vec3 a, double k) => a * (1 / k);

    public double Dot(Vec3 b) => X * b.X + Y * b.Y + Z * b.Z;

    public Vec3 Cross(Vec3 b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    public static Vec3 Mean(IReadOnlyCollection<Vec3> points) => points.Aggregate((a, b) => a + b) / points.Count;
}
