using System.ComponentModel;
using System.Text.Json.Serialization;

namespace BioTrack.HostLink.Logs;

// What the robot cannot know. The simulator logs it; for a real run, motion capture hands it to Report.Write.

/// <summary>A place in the arena's frame, with a heading counter-clockwise from +x.</summary>
internal sealed record Placement(double XM, double YM, double HeadingDeg)
{
    // A name's unit is its last word, which the naming policy cannot see in two capitals.
    [JsonPropertyName("x_m")]
    public double XM { get; } = Math.Round(XM, 4);

    [JsonPropertyName("y_m")]
    public double YM { get; } = Math.Round(YM, 4);

    public double HeadingDeg { get; } = Math.Round(HeadingDeg, 2);
}

/// <summary>Where everything really was.</summary>
internal sealed record TruthEntry(Placement Robot, Placement Target) : LogEntry
{
    [Description("The target's direction from straight ahead of the robot, positive to the left.")]
    public double BearingDeg => Math.Round(Math.IEEERemainder(DirectionDeg - Robot.HeadingDeg, 360), 2);

    [Description("From centre to centre.")]
    public double RangeM => Math.Round(double.Hypot(Target.XM - Robot.XM, Target.YM - Robot.YM), 4);

    [Description("Whether boxes cover all of the target.")]
    public bool Hidden { get; init; }

    [Description("The scene's bodies of the kind mover, in their order.")]
    public IReadOnlyList<Placement> Movers { get; init; } = [];

    [Description("The scene's bodies of the kind target after the first, in their order.")]
    public IReadOnlyList<Placement> OtherTargets { get; init; } = [];

    private double DirectionDeg => double.RadiansToDegrees(Math.Atan2(Target.YM - Robot.YM, Target.XM - Robot.XM));
}

internal sealed record SceneBody(
    [property: Description("box (an obstacle of any shape), target, decoy or mover.")] string Kind,
    Placement Start,
    double LengthM,
    double WidthM,
    [property: Description("As #rrggbb.")] string LowerColour,
    string UpperColour)
{
    public const string Block = "block", Round = "round", Ball = "ball";

    [Description("block, round (an upright cylinder) or ball. The last two are length_m across.")]
    public string Shape { get; init; } = Block;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? HeightM { get; init; }
}

/// <summary>The arena at the start.</summary>
internal sealed record SceneEntry(
    [property: Description("The side of the square arena, whose centre is the origin.")] double ArenaSizeM,
    IReadOnlyList<SceneBody> Bodies) : LogEntry;

/// <summary>How a chase ended, by the ground truth.</summary>
internal sealed record OutcomeEntry(
    bool Captured,
    [property: Description("The time of the capture, or else how long the chase lasted.")] double TimeS) : LogEntry
{
    [Description("How long obstacles covered all of the target.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? HiddenS { get; init; }

    [Description("Further results, by name.")]
    public IReadOnlyList<Fact> Facts { get; init; } = [];
}

internal sealed record Fact(string Name, string Value);
