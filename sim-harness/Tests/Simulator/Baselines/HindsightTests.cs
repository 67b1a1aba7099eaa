using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Evaluation;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator.Baselines;

public sealed class HindsightTests
{
    /// <summary>Later losses do not compare, since each controller's first choice leads to other ones.</summary>
    [Fact]
    public void Its_first_loss_is_as_short_as_the_best_fixed_policy_makes_it()
    {
        Scenario scenario = ScenarioFile.Load("habits").With("time_limit_s", "15", "test");
        Trial[] trials =
            new BenchPlan([scenario], [ControllerCatalog.Hindsight, .. ControllerCatalog.FixedPolicies], 1, 5).Run(1);

        double[][] firstLossesS =
        [
            .. trials.GroupBy(trial => trial.Result.Seed, trial => trial.Tracking.Losses)
                .Where(seed => seed.All(losses => losses.Count > 0))
                .Where(seed => seed.DistinctBy(losses => losses[0].StartS).Count() == 1)
                .Select(seed => seed.Select(losses => losses[0].DurationS).ToArray()),
        ];

        Assert.All(firstLossesS, timesS => Assert.Equal(timesS[1..].Min(), timesS[0]));
        Assert.Contains(firstLossesS, timesS => timesS[0] < timesS.Max());
    }
}
