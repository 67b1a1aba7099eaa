using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.World.Actors;

/// <summary>Carries the target round a recorded loop at its usual speed. It waits if the robot bars the way.</summary>
internal sealed class TrackFollower(Simulation world, Vector2[] route) : IActor
{
    private readonly Body _body = world.Target;
    private int _next;

    public void Step()
    {
        (Vector2 place, int next) = (_body.Position, _next);
        float leftM = world.Scenario.Target.SpeedMps * IActor.StepS;
        for (; Vector2.Distance(place, route[next]) < leftM; next = (next + 1) % route.Length)
            (leftM, place) = (leftM - Vector2.Distance(place, route[next]), route[next]);
        Vector2 course = (route[next] - place).Unit();
        place += course * leftM;

        Pose robot = world.Robot.Pose;
        float leastM = MathF.Min(_body.RadiusM + Chassis.RadiusM, robot.DistanceTo(_body.Position));
        bool barred = robot.DistanceTo(place) < leastM;
        _body.MoveTo(barred ? _body.Pose : new Pose(place, course.Angle()), IActor.StepS);
        if (!barred) _next = next;
    }
}
