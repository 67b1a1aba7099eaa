using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.World.Actors;

/// <summary>Carries a target along a route at its usual speed. It waits if a robot or a mover bars the way.</summary>
internal sealed class RouteFollower(Simulation world, Body body, Route route) : IActor
{
    private readonly Vector2[] _way = route.Around([.. world.FixedObstacles], body.RadiusM, world.Scenario.ArenaSizeM);
    private readonly Pauses _pauses = new(world.Scenario.Target, world.Seed);
    private int _next;

    public void Step()
    {
        (Vector2 place, int next) = (body.Position, _next);
        float leftM = _pauses.IsPaused(world.TimeMs) ? 0 : world.Scenario.Target.SpeedMps * IActor.StepS;
        for (int passed = 0; Vector2.Distance(place, _way[next]) < leftM; passed++)
        {
            (leftM, place) = (leftM - Vector2.Distance(place, _way[next]), _way[next]);
            if (passed == _way.Length || (next == _way.Length - 1 && !route.Repeats)) leftM = 0;
            else next = (next + 1) % _way.Length;
        }

        Vector2 course = (_way[next] - place).Unit();
        float heading = place == _way[next] ? body.Pose.Heading : course.Angle();
        place += course * leftM;
        bool barred = IsBarred(place);
        body.MoveTo(barred ? body.Pose : new Pose(place, heading), IActor.StepS);
        if (!barred) _next = next;
    }

    private bool IsBarred(Vector2 place)
    {
        bool Bars(Vector2 other, float radiusM) =>
            Vector2.Distance(other, place) < MathF.Min(body.RadiusM + radiusM, Vector2.Distance(other, body.Position));
        foreach (SimulatedRobot robot in world.Robots)
            if (Bars(robot.Chassis.Pose.Position, Chassis.RadiusM)) return true;
        foreach (Body other in world.BodiesInArena)
            if (other.Kind == BodyKind.Mover && Bars(other.Position, other.RadiusM)) return true;
        return false;
    }
}
