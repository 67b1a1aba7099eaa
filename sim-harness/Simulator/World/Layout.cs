using BioTrack.Files;
using BioTrack.Simulator.World.Actors;
using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World;

/// <summary>
/// Where everything starts: what the scenario places, and the rest drawn from the seed. Further targets and robots are
/// drawn last, so that the room, the first target and the first robot are the same however many there are.
/// </summary>
/// <param name="Bodies">Everything but the robots, with the targets.</param>
internal sealed record Layout(Pose[] Robots, Body[] Targets, Body[] Bodies)
{
    private const int Attempts = 300;

    public static Layout Draw(Scenario scenario, int seed, Route? route)
    {
        var random = new SeededRandom(seed, "layout");
        for (int attempt = 0; attempt < Attempts; attempt++)
            if (new Attempt(scenario, seed, random).Try(route) is { } layout) return layout;
        throw NoRoom(scenario);
    }

    /// <summary>
    /// A place for a target that is put down during a chase: clear of everything, and far from the robots.
    /// </summary>
    public static Pose FreePose(Simulation world, Body target, int index)
    {
        var random = new SeededRandom(world.Seed, $"start of target {index}");
        float halfM = (world.Scenario.ArenaSizeM / 2) - Population.StartGapM;
        float ClearanceM(Pose pose) => world.BodiesInArena.Min(body => body.Footprint.DistanceTo(pose.Position));
        float DistanceM(Pose pose) => world.Robots.Min(robot => robot.Chassis.Pose.DistanceTo(pose.Position));
        return Enumerable.Range(0, Attempts).Select(_ => AnyPose(random, halfM)).MaxBy(pose => (
            MathF.Min(ClearanceM(pose), 2 * target.RadiusM),
            MathF.Min(DistanceM(pose), world.Scenario.Target.StartDistanceM)));
    }

    private static Pose AnyPose(SeededRandom random, float halfM) =>
        new(new Vector2(random.Between(-halfM, halfM), random.Between(-halfM, halfM)), random.Angle());

    private static InputException NoRoom(Scenario scenario) => new(
        $"{scenario.Source}: the arena has no room for all this. Raise arena.size_m, or lower boxes.rows, "
        + "target.start_distance_m or the counts under [furniture], [others] and [team]. "
        + "If obstacles leave no line of sight, set target.starts_in_sight = false.");

    private sealed class Attempt(Scenario scenario, int seed, SeededRandom random)
    {
        private readonly float _halfM = scenario.ArenaSizeM / 2;
        private readonly Placements _given = scenario.Placements;
        private readonly List<Body> _bodies = [.. Population.Placed(scenario, seed)];
        private readonly List<Pose> _robots = [];

        private IEnumerable<Vector2> RobotPlaces => _given.Robots.OfType<Start>().Select(start => start.Position)
            .Concat(_robots.Select(robot => robot.Position));

        public Layout? Try(Route? route)
        {
            Body target = Toys.Build(BodyKind.Target, scenario.Target, seed);
            Start? start = _given.Target ?? route?.Start;
            if (start is not null)
            {
                target.Pose = start.Or(AnyPose(random, _halfM));
                _bodies.Add(target);
            }

            foreach ((Body body, float gapM) in Population.Drawn(scenario, seed, start is null ? target : null, random))
                if (!TryPlace(body, gapM)) return null;
            if (!TryPlaceRobot(target, isTargetGiven: start is not null)) return null;

            Body[] solids = [.. _bodies.SelectMany(body => Furniture.Solids(body, random))];
            List<Body> others = [];
            while (1 + others.Count < scenario.Target.Count)
            {
                others.Add(Toys.Build(BodyKind.Target, scenario.Target, seed));
                if (!scenario.Target.InTurn && !TryPlace(others[^1], Population.StartGapM)) throw NoRoom(scenario);
            }

            while (_robots.Count < scenario.Team.Robots)
                if (!TryPlaceRobot(target, isTargetGiven: true)) PlaceRobotAnywhere(target);
            return new Layout([.. _robots], [target, .. others], [.. solids, .. others]);
        }

        private bool TryPlace(Body body, float gapM)
        {
            for (int tries = 0; tries < Attempts; tries++)
            {
                body.Pose = AnyPose(random, _halfM);
                if (!HasRoom(body, gapM)) continue;
                _bodies.Add(body);
                return true;
            }

            return false;
        }

        private bool HasRoom(Body body, float gapM)
        {
            (Footprint footprint, Vector2[] corners) = (body.Footprint, body.Footprint.Corners);
            return corners.All(corner => corner == corner.Within(_halfM - gapM))
                && _bodies.All(other => other.Footprint.DistanceTo(body.Position) >= gapM
                    && corners.All(corner => other.Footprint.DistanceTo(corner) >= gapM)
                    && other.Footprint.Corners.All(corner => footprint.DistanceTo(corner) >= gapM))
                && !_given.Obstacles.Any(obstacle => obstacle.Footprint.Overlaps(footprint))
                && RobotPlaces.All(robot => footprint.DistanceTo(robot) >= Population.StartGapM);
        }

        private bool TryPlaceRobot(Body target, bool isTargetGiven)
        {
            if (_given.Robots.ElementAtOrDefault(_robots.Count) is { } start)
            {
                Pose given = start.Or(AnyPose(random, _halfM));
                _robots.Add(given);
                return isTargetGiven || IsFairStart(given, target);
            }

            for (int tries = 0; tries < Attempts; tries++)
            {
                Pose robot = AnyPose(random, _halfM);
                if (!IsClear(robot) || !IsFairStart(robot, target)) continue;
                _robots.Add(robot);
                return true;
            }

            return false;
        }

        /// <summary>
        /// A large team may not fit where a lone robot would start. It then keeps as far off as it can.
        /// </summary>
        private void PlaceRobotAnywhere(Body target)
        {
            Pose[] clear = [.. Enumerable.Range(0, Attempts).Select(_ => AnyPose(random, _halfM)).Where(IsClear)];
            _robots.Add(
                clear.Length > 0 ? clear.MaxBy(robot => robot.DistanceTo(target.Position)) : throw NoRoom(scenario));
        }

        private bool IsClear(Pose robot) =>
            robot.Position == robot.Position.Within(_halfM - Population.StartGapM)
            && _bodies.All(body => body.Footprint.DistanceTo(robot.Position) >= Population.StartGapM)
            && RobotPlaces.All(other => robot.DistanceTo(other) >= Population.StartGapM);

        private bool IsFairStart(Pose robot, Body target) =>
            robot.DistanceTo(target.Position) >= scenario.Target.StartDistanceM
            && (scenario.Target.CoverWithinM == 0 || _bodies.Any(body => body.Kind == BodyKind.Box
                && body.Footprint.DistanceTo(target.Position) <= scenario.Target.CoverWithinM
                && robot.DistanceTo(body.Position) < robot.DistanceTo(target.Position)))
            && !(scenario.Target.StartsInSight
                && _bodies.Any(body => body != target && body.Footprint.Blocks(robot.Position, target.Position)));
    }
}
