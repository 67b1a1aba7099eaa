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

    private const int FrameMs = 40, PreRollFrames = 59;

    public KnownChase(string logPath, string scenario, int seed)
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

    public static string WriteTracks(string path, IEnumerable<TrackPoint> points, double clockS = 0)
    {
        File.WriteAllLines(path, points.Select(p =>
            $"{p.Id},{p.Frame},{clockS + p.Frame * FrameMs / 1000.0:F3},{p.Position.X:F4},{p.Position.Y:F4}")
            .Prepend("obj_id,frame,timestamp,x,y"));
        return path;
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
