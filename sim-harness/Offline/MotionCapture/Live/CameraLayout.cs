using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Live;

/// <summary>Where the page draws a camera, and about which part of the floor it sees. In metres.</summary>
/// <param name="View">The x and y at the middle of its picture, and half the picture's shorter side there.</param>
internal sealed record CameraLayout(string Camera, double X, double Y, double[]? View)
{
    // The sine of 15°. A camera that looks down less than this sees the floor out to any distance.
    private const double MinDip = 0.26;

    public static CameraLayout Of(CalibratedCamera camera)
    {
        Vec3 axis = camera.RayThrough(new Pixel(camera.Width / 2.0, camera.Height / 2.0));
        Vec3 middle = camera.Centre - axis * (camera.Centre.Z / axis.Z);
        double halfSideM = camera.MetresPerPixel(middle) * Math.Min(camera.Width, camera.Height) / 2;
        double[]? view = Math.Abs(axis.Z) > MinDip ? [middle.X, middle.Y, halfSideM] : null;
        return new CameraLayout(camera.Name, camera.Centre.X, camera.Centre.Y, view);
    }
}
