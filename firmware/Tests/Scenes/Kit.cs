using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Estimation.Target;
using BioTrack.Core.Perception;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;

namespace BioTrack.Firmware.Tests.Scenes;

/// <summary>What the core's parts are built from, for a robot at the origin that faces along x.</summary>
internal sealed class Kit
{
    public Kit(params (int Setting, int Value)[] changes)
    {
        foreach ((int setting, int value) in changes) Assert.True(Settings.TrySet(setting, value));
        CameraModel.Configure(Settings.Values);
        Look.Configure(Settings.Values);
    }

    public RobotSettings Settings { get; } = new();
    public CameraModel CameraModel { get; } = new();
    public Appearance Look { get; } = new();
    public CameraPose View { get; } = new();
    public Measurements Values { get; } = new();

    public Yuv Upper => Yuv.Of(Settings, Setting.UpperY);
    public Yuv Lower => Yuv.Of(Settings, Setting.LowerY);
    public Yuv BoxColour => Yuv.Of(Settings, Setting.ObstacleY);

    public int this[int setting] => Settings.Values[setting];

    public Picture Target(float column, float heightPx, Picture? on = null) =>
        (on ?? new Picture()).Stand(CameraModel, column, heightPx, Upper, Lower);

    /// <summary>A box's face, square to the camera, between two columns.</summary>
    public Picture Box(float left, float right, float depthM, Picture? on = null)
    {
        float pxPerMm = CameraModel.FocalPx / depthM / 1000;
        float foot = CameraModel.HorizonRow + (this[Setting.CameraHeightMm] * pxPerMm);
        float top = foot - (this[Setting.ObstacleHeightMm] * pxPerMm);
        return (on ?? new Picture()).Paint(left, right, top, foot, BoxColour);
    }

    /// <summary>A faultless sighting of a target whose middle is at a place.</summary>
    public Sighting Sighting(float aheadM, float leftM)
    {
        float rangeM = float.Hypot(aheadM, leftM), depthM = aheadM * (1 - (CameraModel.TargetRadiusM / rangeM));
        var sighting = new Sighting(CameraModel, View);
        sighting.Take(Steps(CameraModel.ColumnOf(aheadM, leftM)), Steps(CameraModel.TargetPxM / depthM), 1);
        return sighting;
    }

    private static int Steps(float px) => (int)MathF.Round(px * Measurements.StepsPerPixel);
}
