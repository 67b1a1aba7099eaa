using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Recording;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.Chases;

/// <summary>Logs the first robot's chase: the truth, each frame, ESTMD's response to it and the telemetry.</summary>
internal sealed class ChaseLog
{
    private readonly LockstepLog _log;
    private long _ticks, _nowNs;
    private int _collisions;

    /// <param name="settings">Those that the firmware runs with, in the order of the table.</param>
    public ChaseLog(LogWriter log, Simulation world, IEnumerable<int> settings, byte[]? learned)
    {
        _log = new LockstepLog(log);
        Add(new SceneEntry(Rounded(world.Scenario.ArenaSizeM), [.. world.Bodies.Select(Describe)]));
        Add(SettingsEntry.Of(settings));
        if (learned is not null) Add(new AdvisorsEntry(learned));
    }

    public void Write(ChaseTick tick)
    {
        if (tick.RobotIndex > 0) return;
        Simulation world = tick.World;
        _nowNs = world.TimeMs * LogEntry.NsPerMs;
        while (_collisions < world.Robot.Collisions.Count)
            Add(new EventEntry($"hit a {world.Robot.Collisions[_collisions++]}"));
        Add(new TruthEntry(Place(world.Robot.Pose), Place(world.Targets[0].Pose))
        {
            Hidden = world.Robots[0].Sights[0].Hidden,
            OtherTargets = [.. world.Targets.Skip(1).Select(target => Place(target.Pose))],
            Movers = [.. world.Bodies.Where(body => body.Kind == BodyKind.Mover).Select(mover => Place(mover.Pose))],
        });
        if (tick.SensorInputs.HasFrame) Add(new FrameEntry(tick.SensorInputs.Frame));
        if (tick.Telemetry.Length > 0) Add(new TickEntry(_ticks++, tick.Telemetry));
    }

    public void End(ChaseResult result) => Add(new OutcomeEntry(result.Captured, result.TimeS)
    {
        HiddenS = result.HiddenS,
        Facts =
        [
            .. result.Cause is { } cause ? [new Fact("Cause", cause.InWords())] : Array.Empty<Fact>(),
            new("Behind boxes", $"{result.HiddenS:F1} s"),
            new("Collisions", $"{result.Collisions}"),
            new("Trace hash", result.TraceHash),
        ],
    });

    private static double Rounded(float metres) => Math.Round(metres, 4);

    private static Placement Place(Pose pose) =>
        new(pose.Position.X, pose.Position.Y, float.RadiansToDegrees(pose.Heading));

    private static SceneBody Describe(Body body) => new(
        body.Kind.ToString().ToLowerInvariant(),
        Place(body.Pose),
        Rounded(body.SizeM.X),
        Rounded(body.SizeM.Y),
        $"{body.Lower}",
        $"{body.Upper}")
    {
        Shape = body.Shape == Shape.Ball ? SceneBody.Ball : body.IsRound ? SceneBody.Round : SceneBody.Block,
        HeightM = Rounded(body.SizeM.Z),
    };

    private void Add(LogEntry entry) => _log.Write(entry with { TimeNs = _nowNs });
}
