using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World.Scenarios;

// The parts of a scenario. Each property is the key of that name in docs/scenarios.md.

internal sealed record BoxSpec(int Rows, int MinPerRow, int MaxPerRow, Vector3 SizeM, Paint Colour);

/// <param name="Pieces">One entry for each piece. Its size is drawn with the layout.</param>
internal sealed record FurnitureSpec(IReadOnlyList<(Shape Shape, Paint Colour)> Pieces);

internal sealed record RobotSpec(
    float TopSpeedMps,
    float TurnLimitDps,
    float MotorLagMs,
    float DeadBand,
    float Slip,
    float MotorMismatch,
    int BatteryMv,
    int CountsPerM,
    float WheelSpin,
    float TractionMps2,
    float RockDeg);

internal sealed record CameraSpec(
    float Noise,
    float ExposureMs,
    float LightDrift,
    float BadFrames,
    float Barrel,
    OpticsSpec Optics,
    SensorSpec Sensor,
    TimingSpec Timing);

internal sealed record OpticsSpec(
    float PitchDeg, float KnockDeg, float RollDeg, float HeightM, float AheadM, float ViewDeg, float PixelAspect)
{
    public static OpticsSpec Ideal { get; } = new(0, 0, 0, 0.06f, 0, 60, 1);
}

internal sealed record SensorSpec(
    bool AutoExposure, float ExposureLevel, float WhiteBalance, float Vignetting, float ReadoutMs, float Saturation)
{
    public static SensorSpec Ideal { get; } = new(false, 117, 0, 0, 0, 1);
}

internal sealed record TimingSpec(float Fps, int JitterMs, int FrameAgeMs, int FrameAgeErrorMs);

internal sealed record RoomSpec(LightSpec Light, FloorSpec Floor, WallSpec Walls)
{
    public static RoomSpec Ideal { get; } = new(
        new LightSpec(new Paint(255, 255, 255), 1, 0, 0, 40, 0),
        new FloorSpec(FloorKind.Panorama, new Paint(165, 130, 95), 1, 0.15f, 0, 0, new Paint(130, 60, 55)),
        new WallSpec(WallKind.Panorama, new Paint(210, 205, 195), 0, new Paint(238, 238, 232)));
}

internal sealed record LightSpec(
    Paint Colour, float Level, float Window, float AzimuthDeg, float ElevationDeg, float SillM);

internal enum FloorKind { Panorama, Planks, Tiles, Carpet }

internal sealed record FloorSpec(
    FloorKind Kind, Paint Colour, float Contrast, float PatternM, float Gloss, int Rugs, Paint RugColour);

internal enum WallKind { Panorama, Photograph, Plain }

internal sealed record WallSpec(WallKind Kind, Paint Colour, float SkirtingM, Paint SkirtingColour);

internal enum TargetBehaviour { Roam, Pass, Hide, Tracks, Wander, Waypoints, Habits }

/// <summary>What the target does at the end of its route.</summary>
internal enum RouteEnd { Loop, Return, Stop }

internal enum TargetShape { Block, Ball, Car, Toy }

internal sealed record TargetSpec(
    TargetBehaviour Behaviour,
    float SpeedMps,
    TargetShape Shape,
    Vector3 SizeM,
    Paint LowerColour,
    Paint UpperColour,
    float Gloss,
    float StartDistanceM,
    bool StartsInSight,
    float CoverWithinM,
    float FleeDistanceM,
    float MoveS,
    float PauseS,
    float HideMinS,
    float HideMaxS,
    int HabitChangesAfter,
    int Count,
    bool InTurn,
    RouteEnd Route,
    float TrackUnitM);

/// <summary>Behind cover: drive through, stop and stay, double back, or leave for other cover.</summary>
internal enum Habit { Through, Stay, Back, Leave }

internal sealed record HabitTable(Habit FastCrossing, Habit FastReceding, Habit SlowCrossing, Habit SlowReceding)
{
    public Habit For(bool isFast, bool isReceding) =>
        isFast ? isReceding ? FastReceding : FastCrossing : isReceding ? SlowReceding : SlowCrossing;
}

internal sealed record HabitSpec(float Reliability, float WalkFraction, HabitTable First, HabitTable Later);

internal sealed record TeamSpec(int Robots);

internal sealed record OthersSpec(
    int Decoys, int SmallMovers, int LargeMovers, float SpeedMps, int LookAlikes, int MovingLookAlikes);

internal sealed record BringUpSpec(bool Teach, bool Calibrate);
