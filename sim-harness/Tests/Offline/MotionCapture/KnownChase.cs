using System.Numerics;
using BioTrack.HostLink.Logs;
using BioTrack.MotionCapture.Geometry;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

/// <summary>A simulated chase with its log, and the tracks that perfect cameras would give at 25 frames/s.</summary>
internal sealed class KnownChase
{
    public const int Robot = 7, Target = 3, FirstMover = 10;
    public const double OffsetS = 2.36;

    private const int FrameMs = 40, PreRollFrames = 59, MaxSeeds = 40;

    private KnownChase(string logPath, string scenario, int seed)
    {
        var world = new Simulation(ScenarioFile.Load(scenario), seed);
        for (int frame = 0; frame <= PreRollFrames; frame++) Note(world, frame);
        world.Stepped += () => Note(world, world.TimeMs % FrameMs == 0 ? PreRollFrames + world.TimeMs / FrameMs : null);
        using var writer = LogWriter.Create(logPath, new LogHeader("sim", scenario, LogHeader.OwnVersion));
        var log = new ChaseLog(writer, world, world.Scenario.NewSettings().Values, null);
        Result = Chase.Run(world, ControllerCatalog.Create(ControllerCatalog.Firmware, world), log.Write);
        log.End(Result);
        world.Advance(2 * FrameMs);
    }

    public ChaseResult Result { get; }
    public List<TrackPoint> Points { get; } = [];

    /// <summary>
    /// The first chase that is long and winding enough to be found in its tracks, and ends in a capture with no near
    /// miss before it. Which seed gives one depends on how the robot drives.
    /// </summary>
    public static KnownChase WithClearCapture(string logPath, string scenario) => Enumerable.Range(1, MaxSeeds)
        .Select(seed =>
        {
            File.Delete(logPath);
            return new KnownChase(logPath, scenario, seed);
        })
        .First(chase => chase.HasClearCapture());

    public static string WriteTracks(string path, IEnumerable<TrackPoint> points, double clockS = 0)
    {
        File.WriteAllLines(path, points.Select(p =>
            $"{p.Id},{p.Frame},{clockS + p.Frame * FrameMs / 1000.0:F3},{p.Position.X:F4},{p.Position.Y:F4}")
            .Prepend("obj_id,frame,timestamp,x,y"));
        return path;
    }

    private bool HasClearCapture()
    {
        Vec3[] PathOf(int id) => [.. Points.Where(point => point.Id == id).Select(point => point.Position)];
        (Vec3[] robot, Vec3[] target) = (PathOf(Robot), PathOf(Target));
        double drivenM = robot.Zip(robot.Skip(1), (from, to) => (to - from).Length).Sum();
        int framesApart = robot.Zip(target, (a, b) => (a - b).Length).TakeWhile(rangeM => rangeM > 0.21).Count();
        return Result is { Captured: true, TimeS: > 5 }
            && drivenM > 1.1 * (robot[^1] - robot[0]).Length
            && (framesApart - PreRollFrames) * FrameMs / 1000.0 > Result.TimeS - 0.15;
    }

    private void Note(Simulation world, long? frame)
    {
        if (frame is null) return;
        Add(Robot, world.Robot.Pose.Position);
        Add(Target, world.Target.Position);
        foreach ((int index, Body mover) in world.Bodies.Where(body => body.Kind == BodyKind.Mover).Index())
            Add(FirstMover + index, mover.Position);

        void Add(int id, Vector2 place) => Points.Add(new TrackPoint(id, frame.Value, new Vec3(place.X, place.Y, 0)));
    }
}
