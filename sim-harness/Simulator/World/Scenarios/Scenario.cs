using BioTrack.Core.Settings;

namespace BioTrack.Simulator.World.Scenarios;

/// <summary>A chase's conditions. docs/simulator.md explains them; <see cref="ScenarioFile"/> bounds them.</summary>
/// <param name="Source">The file, or the name of a built-in scenario, as error messages give it.</param>
internal sealed record Scenario(
    string Name,
    string Source,
    string Description,
    float TimeLimitS,
    float ArenaSizeM,
    BoxSpec Boxes,
    RobotSpec Robot,
    CameraSpec Camera,
    TargetSpec Target,
    OthersSpec Others,
    IReadOnlyList<(int Setting, int Value)> Settings)
{
    /// <summary>The target's paths, where its behaviour is <see cref="TargetBehaviour.Tracks"/>.</summary>
    public RecordedTracks? Tracks { get; init; }

    public bool NeedsTracks => Target.Behaviour == TargetBehaviour.Tracks;

    /// <summary>Whether the controllers are told the target's colours.</summary>
    public bool ColoursAreKnown => NewSettings().Values[Setting.TargetColours] > 0;

    /// <summary>The firmware's defaults with this scenario's changes.</summary>
    public RobotSettings NewSettings()
    {
        var settings = new RobotSettings();
        foreach ((int setting, int value) in Settings) settings.TrySet(setting, value);
        return settings;
    }
}

internal sealed record BoxSpec(int Rows, int MinPerRow, int MaxPerRow, Vector3 SizeM, Paint Colour);

internal sealed record RobotSpec(
    float TopSpeedMps,
    float TurnLimitDps,
    float MotorLagMs,
    float DeadBand,
    float Slip,
    float MotorMismatch,
    int BatteryMv);

internal sealed record CameraSpec(float Noise, float ExposureMs, float LightDrift, float BadFrames, float Barrel);

internal enum TargetBehaviour { Roam, Pass, Hide, Tracks }

internal sealed record TargetSpec(
    TargetBehaviour Behaviour,
    float SpeedMps,
    Vector3 SizeM,
    Paint LowerColour,
    Paint UpperColour,
    float StartDistanceM,
    float FleeDistanceM,
    float HideMinS,
    float HideMaxS);

internal sealed record OthersSpec(int Decoys, int SmallMovers, int LargeMovers, float SpeedMps);
