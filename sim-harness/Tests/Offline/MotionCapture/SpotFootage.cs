using BioTrack.Media;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Simulation;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

/// <summary>Small pictures of one bright spot that goes round a circle.</summary>
internal static class SpotFootage
{
    public const int Width = 96, Height = 72;

    public static CameraRig Rig(int cameras) =>
        new CameraRing(cameras, 1, 2) { Width = Width, Height = Height, FocalPixels = 100 }.ToRig();

    public static Vec3 At(double timeS) => new(0.5 * Math.Cos(1.5 * timeS), 0.5 * Math.Sin(1.5 * timeS), 0);

    /// <param name="timeS">Null for the empty arena.</param>
    public static RgbImage Picture(CalibratedCamera camera, double? timeS)
    {
        var image = new RgbImage(Width, Height);
        Pixel centre = timeS is double time ? camera.ProjectDistorted(At(time)) : new Pixel(-Width, 0);
        for (int pixel = 0; pixel < Width * Height; pixel++)
        {
            double cover = Math.Clamp(3 - centre.DistanceTo(new Pixel(pixel % Width, pixel / Width)), 0, 1);
            image.Pixels.AsSpan(3 * pixel, 3).Fill((byte)(60 + 160 * cover));
        }

        return image;
    }

    /// <summary>Writes the calibration and the pictures of the empty arena.</summary>
    public static CameraRig Prepare(string folder, int cameras)
    {
        CameraRig rig = Rig(cameras);
        CalibrationXml.Write(Path.Join(folder, "calibration.xml"), rig);
        foreach (CalibratedCamera camera in rig.Cameras)
            ImageFile.WritePng(Path.Join(folder, "background", $"{camera.Name}.png"), Picture(camera, null));
        return rig;
    }

    public static void WriteImages(string folder, CalibratedCamera camera, int frames, double framesPerSecond)
    {
        for (int frame = 0; frame < frames; frame++)
            ImageFile.WritePng(Path.Join(folder, $"{frame}.png"), Picture(camera, frame / framesPerSecond));
    }
}
