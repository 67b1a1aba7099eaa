using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Advisors;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Scoring;
using BioTrack.Simulator.World;

namespace BioTrack.Simulator.Baselines;

/// <summary>
/// The firmware taking, at each loss, the policy that finds the target again soonest: the limit for DEA. A chase is
/// deterministic, so before it starts each loss in turn is run once with every policy, and the best is kept.
/// </summary>
internal sealed class HindsightController : IController
{
    private readonly ScheduledPolicies _firmware;

    /// <param name="world">At its start.</param>
    public HindsightController(Simulation world)
    {
        TargetLoss? Rehearse(PolicyChange[] schedule, int loss, double giveUpAfterS = double.MaxValue)
        {
            var copy = new Simulation(world.Scenario, world.Seed, world.Backdrop);
            return RunToLoss(copy, new ScheduledPolicies(copy, schedule), loss, giveUpAfterS);
        }

        PolicyChange[] chosen = [new(0, Policy.Predicted)];
        for (int loss = 0; Rehearse(chosen, loss) is { } best; loss++)
        {
            // Where the firmware took no decision, as for a target lost in the open, there is nothing to choose.
            if (best.Policy == Policy.None) continue;
            PolicyChange[] before = chosen;
            foreach (Policy policy in PolicyNames.All.Where(policy => policy != before[^1].Policy))
            {
                PolicyChange[] schedule = [.. before, new(best.StartS, policy)];
                if (Rehearse(schedule, loss, best.DurationS) is { Reacquired: true } tried
                    && tried.DurationS < best.DurationS)
                    (best, chosen) = (tried, schedule);
            }
        }

        _firmware = new ScheduledPolicies(world, chosen);
    }

    public int[] Telemetry => _firmware.Telemetry;

    public float? Sighting => _firmware.Sighting;

    public Duties Tick(SensorInputs inputs) => _firmware.Tick(inputs);

    /// <summary>Runs until the loss of that number is over or has lasted too long. Null if there is none.</summary>
    private static TargetLoss? RunToLoss(Simulation world, ScheduledPolicies controller, int number, double longestS)
    {
        var rig = new Rig(world);
        var scorer = new RobotScorer(world, 0, controller);
        using var score = new ChaseScore(world);
        TargetLoss? loss = null;
        while (!score.IsFinal && (loss is null || (!loss.Reacquired && loss.DurationS < longestS)))
        {
            rig.Act(controller.Tick(rig.Sense()));
            scorer.AddTick();
            loss = scorer.Score.Losses.ElementAtOrDefault(number);
        }

        return loss;
    }

    /// <summary>From the tick after this time, every decision is for this policy.</summary>
    private sealed record PolicyChange(double AfterS, Policy Policy);

    private sealed class ScheduledPolicies(Simulation world, PolicyChange[] schedule) : IController
    {
        private readonly FirmwareController _robot = new(world.Scenario.NewSettings());

        public int[] Telemetry => _robot.Telemetry;

        public float? Sighting => _robot.Sighting;

        public Duties Tick(SensorInputs inputs)
        {
            // TrySet would make the firmware configure itself afresh, and so change more than the choice.
            _robot.Robot.Settings.Values[Setting.FixedPolicy] =
                (int)schedule.Last(change => change.AfterS < world.TimeMs / 1000.0).Policy;
            return _robot.Tick(inputs);
        }
    }
}
