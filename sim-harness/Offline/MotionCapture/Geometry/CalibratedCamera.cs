namespace BioTrack.MotionCapture.Geometry;

/// <summary>
/// A calibrated camera: the projection P = [Matrix | Offset] of Straw's equation B-3, then a lens. Real calibrations
/// come mirrored, scaled and negated, so nothing here relies on the sign of depth: a ray is a whole line.
/// </summary>
internal sealed class CalibratedCamera
{
    private readonly Mat3 matrix;
    private readonly Mat3 inverse;
    private readonly double focalTimesScale;

    public CalibratedCamera(string name, int width, int height, Mat3 matrix, Vec3 offset, LensModel lens)
    {
        (Name, Width, Height, Offset, Lens) = (name, width, height, offset, lens);
        this.matrix = matrix;
        inverse = matrix.Inverse;
        Centre = -(inverse * offset);
        focalTimesScale = Math.Sqrt(Math.Abs(matrix.Determinant) / matrix.Z.Length);
    }

    public string Name { get; }
    public int Width { get; }
    public int Height { get; }
    public Mat3 Matrix => matrix;
    public Vec3 Offset { get; }
    public LensModel Lens { get; }
    public Vec3 Centre { get; }

    /// <summary>The rows of <paramref name="axes"/> point right, down and ahead.</summary>
    public static CalibratedCamera FromPose(string name, int width, int height, Vec3 centre, Mat3 axes, LensModel lens)
    {
        Mat3 matrix = lens.Intrinsics * axes;
        return new CalibratedCamera(name, width, height, matrix, -(matrix * centre), lens);
    }

    /// <summary>A level camera. One that looks straight down has +y at the top of its image.</summary>
    public static CalibratedCamera LookingAt(string name, int width, int height, Vec3 centre, Vec3 aim, LensModel lens)
    {
        Vec3 ahead = (aim - centre).Unit;
        Vec3 right = ahead is { X: 0, Y: 0 } ? new Vec3(1, 0, 0) : ahead.Cross(Vec3.Up).Unit;
        return FromPose(name, width, height, centre, new Mat3(right, ahead.Cross(right), ahead), lens);
    }

    /// <summary>The pinhole image of a point.</summary>
    public Pixel Project(Vec3 point)
    {
        Vec3 image = matrix * point + Offset;
        return new Pixel(image.X / image.Z, image.Y / image.Z);
    }

    /// <summary>Where the sensor records a point.</summary>
    public Pixel ProjectDistorted(Vec3 point) => Lens.Distort(Project(point));

    public bool Sees(Vec3 point) => IsInImage(ProjectDistorted(point));

    public bool IsInImage(Pixel recorded) =>
        recorded.U >= -0.5 && recorded.U < Width && recorded.V >= -0.5 && recorded.V < Height;

    /// <summary>The unit direction of the ray from the centre through an undistorted pixel.</summary>
    public Vec3 RayThrough(Pixel ideal) => (inverse * new Vec3(ideal.U, ideal.V, 1)).Unit;

    /// <summary>The width of a pixel at the depth of a point.</summary>
    public double MetresPerPixel(Vec3 point) => Math.Abs(Depth(point)) / focalTimesScale;

    /// <summary>
    /// The rows of the Jacobian, taken on the ray through a pixel at the depth of a point. They are also the
    /// normals of two planes that meet in that ray.
    /// </summary>
    public (Vec3 U, Vec3 V) Jacobian(Pixel ideal, Vec3 point)
    {
        double perDepth = 1 / Depth(point);
        return ((matrix.X - matrix.Z * ideal.U) * perDepth, (matrix.Y - matrix.Z * ideal.V) * perDepth);
    }

    private double Depth(Vec3 point) => matrix.Z.Dot(point) + Offset.Z;
}
