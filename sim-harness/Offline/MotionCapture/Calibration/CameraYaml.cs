using BioTrack.Files;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>A camera as ROS's camera_calibration or OpenCV's FileStorage saves it: a lens, and seldom a pose.</summary>
/// <param name="Pose">The rows of Axes point right, down and ahead.</param>
internal sealed record CameraYaml(
    string Source, string Name, (int Width, int Height)? Size, LensModel Lens, (Vec3 Centre, Mat3 Axes)? Pose)
{
    private const double MaxRotationError = 1e-3;

    private static readonly string[] MatrixKeys = ["camera_matrix", "k", "mtx", "intrinsic_matrix"];
    private static readonly string[] DistortionKeys =
        ["distortion_coefficients", "distortion_coeffs", "dist_coeffs", "dist_coeff", "distortion", "dist", "d"];
    private static readonly string[] ModelKeys = ["distortion_model"];
    private static readonly string[] RotationKeys = ["rvec", "rotation_vector", "rotation_matrix", "r"];
    private static readonly string[] TranslationKeys = ["tvec", "translation_vector", "t"];

    public static bool HasYamlEnding(string path) => Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml";

    public static CameraYaml Read(string path)
    {
        var keys = new YamlKeys(path);
        string name =
            keys.Text("camera_name") is { Length: > 0 } given ? given : Path.GetFileNameWithoutExtension(path);
        (int, int)? size = ReadSize(keys, path);
        return new CameraYaml(path, name, size, ReadLens(keys, path, size), ReadPose(keys));
    }

    /// <param name="heightM">For a file without a pose: the camera looks straight down on the origin from here.</param>
    public CalibratedCamera ToCamera(double? heightM)
    {
        (int width, int height) = Size ?? throw new InputException($"{Source}: lacks image_width and image_height.");
        if (heightM is double z) return CalibratedCamera.LookingAt(Name, width, height, Vec3.Up * z, default, Lens);
        (Vec3 centre, Mat3 axes) = Pose ?? throw new InputException(
            $"{Source}: describes a lens, but not where the camera is (rvec and tvec). Give --camera-height if it " +
            "looks straight down, or find its pose from four marks with `arena calibrate --lens`.");
        return CalibratedCamera.FromPose(Name, width, height, centre, axes, Lens);
    }

    private static (int, int)? ReadSize(YamlKeys keys, string path)
    {
        double[] width = keys.Numbers([1], "image_width", "width") ?? [];
        double[] height = keys.Numbers([1], "image_height", "height") ?? [];
        double[] sides = keys.Numbers([2], "image_size", "resolution") ?? [.. width, .. height];
        if (sides is []) return null;
        if (sides.Length == 2
            && sides.All(side => double.IsInteger(side) && side is >= 1 and <= CalibrationXml.MaxImageSide))
            return ((int)sides[0], (int)sides[1]);
        throw new InputException(
            $"{path}: image_width and image_height must be whole numbers from 1 to {CalibrationXml.MaxImageSide:N0}.");
    }

    private static LensModel ReadLens(YamlKeys keys, string path, (int Width, int Height)? size)
    {
        double[] k = keys.Numbers([9], MatrixKeys)
            ?? throw new InputException($"{path}: has no camera_matrix, so it is no ROS or OpenCV calibration.");
        if (k is not [> 0, _, _, 0, > 0, _, 0, 0, 1])
            throw keys.Fault(MatrixKeys, "must be fx, skew, cx, 0, fy, cy, 0, 0, 1, with fx and fy above 0.");
        var pinhole = new LensModel(k[0], k[4], new Pixel(k[2], k[5])) { Skew = k[1] / k[0] };

        double[] d = keys.Numbers([0, 4, 5, 8, 12, 14], DistortionKeys) ?? throw new InputException(
            $"{path}: has no distortion_coefficients. For a lens without distortion, give five zeros.");
        d = [.. d, .. new double[8]];
        if (d[8..].Any(term => term != 0))
            throw keys.Fault(DistortionKeys, "has terms for a thin prism or a tilted sensor, which are not supported.");

        bool isFisheye = keys.Text(ModelKeys)?.ToLowerInvariant() switch
        {
            null or "" or "plumb_bob" or "rational_polynomial" or "radtan" => keys.Text("fisheye_model") == "1",
            "equidistant" or "fisheye" => true,
            _ => throw keys.Fault(ModelKeys, "must be plumb_bob, rational_polynomial or equidistant."),
        };
        LensModel lens = isFisheye ? pinhole : pinhole with { K1 = d[0], K2 = d[1], P1 = d[2], P2 = d[3], K3 = d[4] };
        if (!isFisheye && d[5..8].All(term => term == 0)) return lens;

        Pixel corner = size is (int width, int height) ? new(width, height) : new(2 * k[2], 2 * k[5]);
        return RadialPolynomial.Fit(lens, corner, isFisheye ? Equidistant : Rational) ?? throw keys.Fault(
            DistortionKeys,
            $"describes a lens that k1, k2 and k3 cannot match within {RadialPolynomial.MaxErrorPixels} px. " +
            "Calibrate it with the plumb_bob model, or crop the image.");

        double Equidistant(double radius) => Math.Atan(radius) * Series(Math.Atan(radius), d[0], d[1], d[2], d[3]);

        double Rational(double radius) => radius * Series(radius, d[0], d[1], d[4]) / Series(radius, d[5], d[6], d[7]);
    }

    // 1 + a x² + b x⁴ + ...
    private static double Series(double x, params double[] terms) =>
        1 + terms.Select((term, index) => term * Math.Pow(x, 2 * index + 2)).Sum();

    // As solvePnP gives it: a point p of the arena is at R p + t before the camera. ROS's own R, which rectifies a
    // stereo pair, comes without a translation.
    private static (Vec3, Mat3)? ReadPose(YamlKeys keys)
    {
        if (keys.Numbers([3], TranslationKeys) is not double[] t) return null;
        double[] r = keys.Numbers([3, 9], RotationKeys) ?? throw keys.Fault(TranslationKeys, "needs rvec as well.");
        Mat3 axes = r.Length == 3
            ? Rodrigues(new Vec3(r[0], r[1], r[2]))
            : new Mat3(new(r[0], r[1], r[2]), new(r[3], r[4], r[5]), new(r[6], r[7], r[8]));
        Mat3 error = axes * axes.Transposed - Mat3.Identity;
        if (!(error.X.Length + error.Y.Length + error.Z.Length < MaxRotationError))
            throw keys.Fault(RotationKeys, "is not a rotation.");
        return (-(new Vec3(t[0], t[1], t[2]) * axes), axes);
    }

    private static Mat3 Rodrigues(Vec3 vector)
    {
        if (vector.Length == 0) return Mat3.Identity;
        (Mat3 cross, (double sin, double cos)) = (Mat3.CrossProduct(vector.Unit), Math.SinCos(vector.Length));
        return Mat3.Identity + cross * sin + cross * cross * (1 - cos);
    }
}
