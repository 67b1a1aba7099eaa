using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Target;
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
    public VisionPrior Prior() =>
        new() { ElapsedMs = 100, HorizonRow = Camera.CalibratedHorizonRow, HorizonSigmaPx = 2 };

    /// <summary>What it expects while it follows a target whose near side is at a depth.</summary>
    public VisionPrior Expecting(float column, float depthM)
    {
        VisionPrior prior = Prior();
        (prior.Expected, prior.Column, prior.ColumnSigmaPx, prior.InverseDepth) = (true, column, 1.5f, 1 / depthM);
        return prior;
    }

    /// <summary>An exact sighting from the origin, with the sigmas that a good one has.</summary>
    public static Sighting SightingAt(float x, float y, int resemblance = 90)
    {
        float rangeM = float.Hypot(x, y);
        return new Sighting
        {
            X = x,
            Y = y,
            Cos = x / rangeM,
            Sin = y / rangeM,
            Direction = MathF.Atan2(y, x),
            DirectionSigma = 0.012f,
            RangeM = rangeM,
            RangeSigmaM = 0.1f * rangeM,
            Resemblance = resemblance,
        };
    }

    /// <summary>The target, its near side at a depth. Its colours meet a little above its middle.</summary>
    public Picture Target(float column, float depthM, Picture? on = null, Yuv? upper = null, Yuv? lower = null)
    {
        float half = Camera.TargetWidthPxM / depthM / 2, heightPx = Camera.TargetHeightPxM / depthM;
        float foot = HorizonRow + (Camera.TargetBottomPxM / depthM);
        return (on ?? new Picture()).Paint(column - half, column + half, foot - heightPx, foot, upper ?? Upper)
            .Paint(column - half, column + half, foot - (0.55f * heightPx), foot, lower ?? upper ?? Lower);
    }

    /// <summary>A box's face, square to the camera, between two columns.</summary>
    public Picture Box(
        float left, float right, float depthM, Picture? on = null, Yuv? colour = null, int heightMm = 250)
    {
        float foot = HorizonRow + (Camera.FloorPxM / depthM);
        float top = foot - (heightMm * Camera.RowFocalPx / depthM / 1000);
        return (on ?? new Picture()).Paint(left, right, top, foot, colour ?? BoxColour);
    }
}
