using BioTrack.Core.Common;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.Baselines;

/// <summary>
/// The limit: it knows where everything is, aims ahead of the target and takes the shortest way round.
/// </summary>
internal sealed class Oracle(Simulation world, int robotIndex = 0) : IController
{
    private const float ClearanceM = Chassis.RadiusM + 0.04f;
    private const float TurnGain = 5, MaxPredictionS = 1.5f;

    // Near the target, aiming ahead must leave it inside the camera's view.
    private const float CloseM = 0.4f, MaxCloseOffset = 0.35f;

    // A course is tried this far ahead, and the speed is cut to what would touch nothing in that time.
    private const float BrakingS = 0.3f, GuardM = Chassis.RadiusM + 0.015f;
    private const float MoverHorizonS = 0.8f, MoverRangeM = 1.2f;

    private readonly RoutePlanner _stillRoutes =
        new(world.FixedObstacles, ClearanceM, (world.Scenario.ArenaSizeM / 2) - GuardM);
    private readonly float _delayS = (Rig.CommandDelayMs + world.Scenario.Robot.MotorLagMs) / 1000;
    private readonly float _turnGain = MotorMixer.TurnGain(TurnGain, 1000 / world.Scenario.Camera.Timing.Fps);
    private readonly float _topSpeedMps = world.Scenario.Robot.TopSpeedMps;

    public bool UsesCamera => false;

    public float? Sighting => Sight.InView ? Sight.Bearing : null;

    private Sight Sight => world.Robots[robotIndex].Sight;

    private Chassis Chassis => world.Robots[robotIndex].Chassis;

    public Duties Tick(SensorInputs inputs)
    {
        Chassis robot = Chassis;
        var soon = new Pose(
            robot.Pose.Position + (robot.Velocity * _delayS), robot.Pose.Heading + (robot.TurnRate * _delayS));
        Vector2 target = Sight.Target.Position + (Sight.Target.Velocity * _delayS);
        Vector2 intercept = InterceptPoint(soon, target);
        (Vector2 next, _) = Routes().Route(soon.Position, intercept);
        float error = soon.BearingTo(next), toTarget = soon.BearingTo(target);
        if (next == intercept && soon.DistanceTo(target) < CloseM)
            error = Math.Clamp(error, toTarget - MaxCloseOffset, toTarget + MaxCloseOffset);

        float speedMps = _topSpeedMps * MotorMixer.SpeedFraction(error);
        return MotorMixer.For(world.Scenario.Robot, MathF.Min(speedMps, FreeRunM(soon) / BrakingS), _turnGain * error);
    }

    private Vector2 InterceptPoint(Pose from, Vector2 target)
    {
        Vector2 intercept = target;
        for (int round = 0; round < 3; round++)
        {
            float predictionS =
                Math.Clamp((from.DistanceTo(intercept) - Sight.CaptureDistanceM) / _topSpeedMps, 0, MaxPredictionS);
            var boundsM = (world.Scenario.ArenaSizeM / 2) - ClearanceM;
            Vector2 later = (target + (Sight.Target.Velocity * predictionS)).Within(boundsM);
            Vector2 now = Sight.Target.Position;
            if (world.FixedObstacles.Any(obstacle => obstacle.Grown(Chassis.RadiusM).Blocks(now, later))) break;
            intercept = later;
        }

        return intercept;
    }

    /// <summary>A mover nearby counts as an obstacle that covers its next stretch of way.</summary>
    private RoutePlanner Routes()
    {
        Footprint[] movers =
        [
            .. Chassis.Surroundings
                .Where(body => body.Kind is BodyKind.Mover or BodyKind.Robot)
                .Where(body => Chassis.Pose.DistanceTo(body.Position) < MoverRangeM)
                .Select(body => body.Footprint with
                {
                    Centre = body.Position + (body.Velocity * MoverHorizonS / 2),
                    HalfSize = body.Footprint.HalfSize + new Vector2(body.Velocity.Length() * MoverHorizonS / 2, 0),
                }),
        ];
        return movers.Length == 0 ? _stillRoutes : new RoutePlanner([.. world.FixedObstacles, .. movers], ClearanceM);
    }

    private float FreeRunM(Pose from)
    {
        const float StepM = 0.02f;
        Vector2 ahead = Planar.Direction(from.Heading);
        float leastGapM = MathF.Min(GuardM, GapM(from.Position)), runM = 0;
        while (runM < _topSpeedMps * BrakingS && GapM(from.Position + (ahead * (runM + StepM))) >= leastGapM)
            runM += StepM;
        return runM;
    }

    private float GapM(Vector2 place)
    {
        float gapM = (world.Scenario.ArenaSizeM / 2) - MathF.Max(MathF.Abs(place.X), MathF.Abs(place.Y));
        foreach (Body body in Chassis.Surroundings)
            if (body != Sight.Target)
                gapM = MathF.Min(gapM, body.Footprint.DistanceTo(place - (body.Velocity * _delayS)));
        return gapM;
    }
}
