using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Settings;

namespace BioTrack.Firmware.Tests.Scenes;

/// <summary>What the core's parts are built from, and pictures of what such a robot would see.</summary>
internal sealed class TestSetup
{
    public TestSetup(params (int Setting, int Value)[] changes)
    {
        // The scenes are drawn from the axle.
        Settings.TrySet(Setting.CameraAheadMm, 0);
        foreach ((int setting, int value) in changes) Assert.True(Settings.TrySet(setting, value));
        Camera.Configure(Settings.Values);
        Look.Configure(Settings.Values);
    }

    public RobotSettings Settings { get; } = new();
    public CameraModel Camera { get; } = new();
    public Appearance Look { get; } = new();
    public Measurements Seen { get; } = new();

    /// <summary>How far below its calibration the horizon truly lies.</summary>
    public float KnockPx { get; set; }

    public float HorizonRow => Camera.CalibratedHorizonRow + KnockPx;

    public Yuv Upper => Yuv.Of(Settings, this[Setting.TargetColours] == 1 ? Setting.LowerY : Setting.UpperY);
    public Yuv Lower => Yuv.Of(Settings, Setting.LowerY);
    public Yuv BoxColour => Yuv.Of(Settings, Setting.ObstacleY);

    public int this[int setting] => Settings.Values[setting];

    /// <summary>What a robot at rest expects, with no target in mind.</summary>
    public VisionPrior Prior() => new() { ElapsedMs = 100, HorizonRow = Camera.CalibratedHorizonRow, HorizonSigmaPx = 2 };

    /// <summary>The target, its near side at a depth. Its colours meet a little above its middle.</summary>
    public Picture Target(float column, float depthM, Picture? on = null, Yuv? upper = null, Yuv? lower = null)
    {
        float half = Camera.TargetWidthPxM / depthM / 2, heightPx = Camera.TargetHeightPxM / depthM;
        float foot = HorizonRow + (Camera.TargetBottomPxM / depthM);
        return (on ?? new Picture()).Paint(column - half, column + half, foot - heightPx, foot, upper ?? Upper)
            .Paint(column - half, column + half, foot - (0.55f * heightPx), foot, lower ?? upper ?? Lower);
    }

    /// <summary>A box's face, square to the camera, between two columns.</summary>
    public Picture Box(float left, float right, float depthM, Picture? on = null, Yuv? colour = null, int heightMm = 250)
    {
        float foot = HorizonRow + (Camera.FloorPxM / depthM), top = foot - (heightMm * Camera.RowFocalPx / depthM / 1000);
        return (on ?? new Picture()).Paint(left, right, top, foot, colour ?? BoxColour);
    }
}
