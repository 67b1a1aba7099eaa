using BioTrack.Files;
using BioTrack.HostLink.Settings;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>The calibration that goes with flytrax: a round arena's diameter, and its circle in the image.</summary>
internal static class CircleCalibration
{
    private const int MaxBytes = 1 << 16;

    // As in Braid, so that both give the same coordinates: x to the right and y down, seen from 0.1 m below z = 0.
    private const double DistanceM = 0.1;

    public static bool HasTomlEnding(string path) => path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase);

    public static CalibratedCamera Read(string path, string camera, int width, int height)
    {
        var keys = new TomlKeys(TextFile.Read(path, MaxBytes), path);
        double focal = 2 * Positive("radius") / Positive("physical_diameter_meters") * DistanceM;
        var lens = new LensModel(focal, focal, new Pixel(Positive("center_x"), Positive("center_y")));
        return CalibratedCamera.FromPose(camera, width, height, Vec3.Up * -DistanceM, Mat3.Identity, lens);

        double Positive(string key) => keys.Number(key, usual: 0, 0, CalibrationXml.MaxImageSide) is > 0 and float value
            ? value
            : throw new InputException($"{path}: lacks {key}, a number above 0.");
    }
}
