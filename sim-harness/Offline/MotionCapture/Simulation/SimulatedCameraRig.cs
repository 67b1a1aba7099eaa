using BioTrack.Media;
using BioTrack.MotionCapture.Calibration;
using BioTrack.Simulator.World;

namespace BioTrack.MotionCapture.Simulation;

/// <summary>
/// Records a simulated chase with synchronised overhead cameras, from before its start to after its end.
/// </summary>
internal sealed class SimulatedCameraRig
{
    public const double FramesPerSecond = 1000.0 / FrameMs;

    /// <summary>How long the cameras run before the chase. It is no whole number of ticks, as in a real lab.</summary>
    public const double PreRollS = PreRollFrames / FramesPerSecond;

    private const int FrameMs = 40, PreRollFrames = 37, PostRollMs = 600;
    private const int LightPeriodMs = 2500;

    private readonly Simulator.World.Simulation world;
    private readonly OverheadRenderer[] views;
    private readonly Drift light;

    public SimulatedCameraRig(Simulator.World.Simulation world, int cameras)
    {
        double sizeM = world.Scenario.ArenaSizeM;
        var ring = new CameraRing(cameras, RadiusMetres: 0.35 * sizeM, HeightMetres: 1.15 * sizeM);
        Rig = (ring with { FocalPixels = 430 }).ToRig();
        (this.world, light) = (world, new Drift(new SeededRandom(world.Seed, "light"), LightPeriodMs));
        views = [.. Rig.Cameras.Select(camera => new OverheadRenderer(camera, world))];
    }

    public CameraRig Rig { get; }

    public RgbImage[] EmptyArena() => [.. views.Select(view => view.TakeEmpty())];

    /// <summary>Runs a chase, and hands on each instant's pictures in the order of the rig's cameras.</summary>
    public void Capture(Action chase, Action<RgbImage[]> onFrames)
    {
        for (int frame = 0; frame <= PreRollFrames; frame++) CaptureFrame();
        world.Stepped += CaptureFrame;
        chase();
        world.Drive(0, 0);
        world.Advance(PostRollMs);
        world.Stepped -= CaptureFrame;

        void CaptureFrame()
        {
            if (world.TimeMs % FrameMs != 0) return;
            float brightness = 1 + world.Scenario.Camera.LightDrift * light.At(world.TimeMs);
            onFrames([.. views.Select(view => view.Take(brightness))]);
        }
    }
}
