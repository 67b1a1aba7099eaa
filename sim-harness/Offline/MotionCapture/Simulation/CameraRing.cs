using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Simulation;

/// <summary>Cameras spaced evenly on a level circle, all aimed at the origin. A single one hangs above it.</summary>
internal sealed record CameraRing(int Count, double RadiusMetres, double HeightMetres)
{
    public int Width { get; init; } = 640;
    public int Height { get; init; } = 480;
    public double FocalPixels { get; init; } = 600;

    /// <summary>The barrel distortion of a cheap webcam.</summary>
    public double K1 { get; init; } = -0.12;

    public CameraRig ToRig() => new("the simulated cameras", [.. Enumerable.Range(0, Count).Select(CameraAt)]);

    private CalibratedCamera CameraAt(int index)
    {
        (double sin, double cos) = Math.SinCos(Math.Tau * index / Count);
        double radius = Count == 1 ? 0 : RadiusMetres;
        var lens =
            new LensModel(FocalPixels, FocalPixels, new Pixel((Width - 1) / 2.0, (Height - 1) / 2.0)) { K1 = K1 };
        return CalibratedCamera.LookingAt(
            $"cam{index + 1}", Width, Height, new Vec3(radius * sin, -radius * cos, HeightMetres), default, lens);
    }
}
