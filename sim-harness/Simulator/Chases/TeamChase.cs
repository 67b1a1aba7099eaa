using BioTrack.Simulator.World;

namespace BioTrack.Simulator.Chases;

/// <param name="Captures">How many targets it caught.</param>
/// <param name="CollidedWith">One entry a collision.</param>
internal sealed record MemberResult(int Captures, IReadOnlyList<string> CollidedWith);

/// <param name="Team">Captured means that every target was. It counts every robot's collisions, and its hidden time
/// is that in which no robot had a line of sight to any target.</param>
/// <param name="Captures">In order of time, up to the limit.</param>
internal sealed record TeamResult(
    ChaseResult Team, IReadOnlyList<MemberResult> Members, IReadOnlyList<Capture> Captures)
{
    /// <summary>The index of the robot that ended the chase.</summary>
    public int? CapturedBy => Team.Captured ? Captures[^1].Robot : null;
}

/// <summary>The closed loop for any number of robots, each ticking on its own camera's clock.</summary>
internal static class TeamChase
{
    /// <param name="controllers">One for each of the world's robots.</param>
    /// <param name="onTick">Called after every tick of every robot, in order of time and then of index. It may change
    /// what any controller has learned, or its settings.</param>
    /// <param name="lingerMs">How long to go on after a capture. That adds ticks, but leaves the score alone.</param>
    /// <param name="framesForObserver">Whether to render even for a controller that does not look.</param>
    public static TeamResult Run(
        Simulation world,
        IReadOnlyList<IController> controllers,
        Action<ChaseTick>? onTick = null,
        int lingerMs = 0,
        bool framesForObserver = false,
        CancellationToken cancel = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(controllers.Count, world.Robots.Length);
        Rig[] rigs =
            [.. controllers.Select((each, index) => new Rig(world, each.UsesCamera || framesForObserver, index))];
        FailureClassifier[] classifiers = [.. world.Robots.Select(robot => new FailureClassifier(world, robot))];
        var hash = new TraceHash();
        using var score = new ChaseScore(world);
        int ticks = 0;
        for (bool goesOn = true; goesOn;)
        {
            cancel.ThrowIfCancellationRequested();
            int index = 0;
            for (int other = 1; other < rigs.Length; other++)
                if (rigs[other].DueMs < rigs[index].DueMs) index = other;
            if (rigs[index].AdvanceToDue() is not { } inputs) continue;

            IController controller = controllers[index];
            Duties duties = controller.Tick(inputs);
            rigs[index].Act(duties);
            hash.Add(duties, controller.Telemetry);
            classifiers[index].Note(controller.Sighting);
            onTick?.Invoke(new ChaseTick(inputs, duties, controller.Telemetry, world) { RobotIndex = index });
            if (index > 0) continue;
            ticks++;
            goesOn = !score.IsFinal || (score.Captured && world.TimeMs < score.TimeMs + lingerMs);
        }

        Capture[] captures = [.. world.Captures.Where(capture => capture.TimeMs <= score.TimeMs)];
        MemberResult[] members =
        [
            .. world.Robots.Select(robot => new MemberResult(
                captures.Count(capture => capture.Robot == robot.Index),
                [.. robot.Chassis.Collisions.Take(score.Collisions[robot.Index])])),
        ];
        var team = new ChaseResult(
            world.Scenario.Name,
            world.Seed,
            score.Captured,
            score.TimeMs / 1000.0,
            score.Collisions.Sum(),
            score.SpellsMs.Sum() / 1000.0,
            hash.ToString(),
            ticks,
            [.. members.SelectMany(member => member.CollidedWith)],
            score.Captured ? null : classifiers.CountBy(each => each.Cause()).MaxBy(cause => cause.Value).Key,
            [.. score.SpellsMs.Select(spellMs => spellMs / 1000.0)]);
        return new TeamResult(team, members, captures);
    }
}
