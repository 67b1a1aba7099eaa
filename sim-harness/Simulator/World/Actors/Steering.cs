using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.World.Actors;

/// <summary>Drives a body like a toy car that looks ahead: it turns at a limited rate and enters nothing.</summary>
internal sealed class Steering(Simulation world, Body body, SeededRandom random)
{
    private const float TurnRate = 3.5f;
    private const float LookAheadM = 0.45f, MarginM = 0.02f;
    private const int Directions = 24;

    // Against a pull of 1 toward the wanted direction: a blocked way always loses, and a tie keeps the present course.
    private const float FreeWayWeight = 2.5f, SteadinessWeight = 0.3f;

    private const float MaxWanderRate = 1.2f;
    private const int MinWanderMs = 500, MaxWanderMs = 1500;

    private float _course = body.Pose.Heading, _wanderRate;
    private long _wanderEndsMs;

    private float LimitM => (world.Scenario.ArenaSizeM / 2) - body.RadiusM;

    /// <summary>The direction that turning at random leads to next. To be asked once a plan.</summary>
    public Vector2 Wander()
    {
        if (world.TimeMs >= _wanderEndsMs)
        {
            _wanderRate = random.Between(-MaxWanderRate, MaxWanderRate);
            _wanderEndsMs = world.TimeMs + MinWanderMs + random.Below(MaxWanderMs - MinWanderMs);
        }

        return Planar.Direction(body.Pose.Heading + (_wanderRate * IActor.PlanMs / 1000));
    }

    /// <summary>Takes the free course nearest to a direction, looking as far as <paramref name="withinM"/>.</summary>
    public void Aim(Vector2 wanted, float withinM = LookAheadM)
    {
        float lookM = Math.Clamp(withinM, MarginM, LookAheadM), wantedAngle = wanted.Angle(), best = float.MinValue;
        for (int index = 0; index < Directions; index++)
        {
            float offset = MathF.Tau * index / Directions;
            Vector2 direction = Planar.Direction(wantedAngle + offset);
            float freeFraction = FreeRun(direction, lookM) / lookM;
            float score = MathF.Cos(offset) + (FreeWayWeight * freeFraction)
                + (SteadinessWeight * Vector2.Dot(direction, body.Footprint.Axis));
            if (score > best) (best, _course) = (score, wantedAngle + offset);
            if (index == 0 && freeFraction >= 1) return;
        }
    }

    /// <summary>Aims along a route, and returns its length.</summary>
    public float Follow((Vector2 Next, float LengthM) route)
    {
        HeadFor(route.Next);
        return route.LengthM;
    }

    public void HeadFor(Vector2 place) => Aim(place - body.Position, body.Pose.DistanceTo(place));

    /// <summary>Where one step at this speed would put the body.</summary>
    public Pose Next(float speedMps)
    {
        float maxTurn = speedMps > 0 ? TurnRate * IActor.StepS : 0;
        float heading = body.Pose.Heading + Math.Clamp(Planar.Wrap(_course - body.Pose.Heading), -maxTurn, maxTurn);
        Vector2 place = body.Position + (Planar.Direction(heading) * speedMps * IActor.StepS);
        place = (place + Overlap(place)).Within(LimitM);
        const float ToleranceM = 1e-4f;
        return new Pose(Overlap(place).Length() > ToleranceM ? body.Position : place, Planar.Wrap(heading));
    }

    /// <summary>The move that would free the body's circle at a place from all that it overlaps.</summary>
    private Vector2 Overlap(Vector2 place)
    {
        Vector2 separation = Vector2.Zero;
        foreach (SimulatedRobot robot in world.Robots)
        {
            // A robot can press closer than the circle, to the body's flank. That must not push the body away.
            Vector2 at = robot.Chassis.Pose.Position;
            separation += Separation(place - at, MathF.Min(body.RadiusM + Chassis.RadiusM, body.Pose.DistanceTo(at)));
        }

        foreach (Body other in world.BodiesInArena)
        {
            float reach = body.RadiusM + other.RadiusM;
            if (other == body || Vector2.DistanceSquared(place, other.Position) > reach * reach) continue;
            separation += other.IsFixed
                ? Separation(place - other.Footprint.NearestTo(place), body.RadiusM)
                : Separation(place - other.Position, reach);
        }

        return separation;
    }

    private static Vector2 Separation(Vector2 apart, float leastM) =>
        apart.Unit() * MathF.Max(0, leastM - apart.Length());

    private float FreeRun(Vector2 direction, float lookM)
    {
        float free = MathF.Min(lookM, Planar.ExitFromSquare(body.Position, direction, LimitM));
        foreach (SimulatedRobot robot in world.Robots)
        {
            var square = new Footprint(robot.Chassis.Pose.Position, direction, new Vector2(Chassis.RadiusM));
            free = MathF.Min(free, RunTo(square, direction));
        }

        foreach (Body other in world.BodiesInArena)
            if (other != body) free = MathF.Min(free, RunTo(other.Footprint, direction));
        return free;
    }

    private float RunTo(Footprint obstacle, Vector2 direction)
    {
        float run = obstacle.Grown(body.RadiusM + MarginM).Hit(body.Position, direction, out _);
        bool leaving = run == 0 && Vector2.Dot(direction, obstacle.NearestTo(body.Position) - body.Position) <= 0;
        return leaving ? Footprint.Missed : run;
    }
}
