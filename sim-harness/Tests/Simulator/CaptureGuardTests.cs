using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Evaluation;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator;

/// <summary>
/// Any change to the firmware deals these chases anew. So each bound is one that the scenario's usual capture rate
/// misses by chance less than once in a hundred: it catches a break, and `bench` measures the rest.
/// </summary>
public class CaptureGuardTests
{
    private const int FirstSeed = 7001, Trials = 25;

    private static readonly Lazy<BackdropFolder> Photographs =
        new(() => new BackdropFolder(SharedData.Path("panoramas")));

    [Theory]
    [InlineData("open", 23)]
    [InlineData("occlusion", 19)]
    [InlineData("hide", 19)]
    [InlineData("drab", 11)]
    [InlineData("decoys", 12)]
    [InlineData("rough", 17)]
    public void The_firmware_still_catches_its_target(string scenario, int leastCaptures)
    {
        var plan = new BenchPlan([ScenarioFile.Load(scenario)], [ControllerCatalog.Firmware], FirstSeed, Trials)
        {
            Backdrops = Photographs.Value.For,
        };
        Trial[] trials = plan.Run(jobs: 1, cancel: TestContext.Current.CancellationToken);
        Assert.InRange(trials.Count(trial => trial.Result.Captured), leastCaptures, Trials);
    }

    [Fact]
    public void The_firmware_still_catches_and_avoids_at_home_with_no_shared_data()
    {
        const int HomeTrials = 100, LeastCaptures = 65, MostCollided = 38;
        var plan = new BenchPlan([ScenarioFile.Load("home")], [ControllerCatalog.Firmware], FirstSeed, HomeTrials);
        Trial[] trials = plan.Run(jobs: 1, cancel: TestContext.Current.CancellationToken);
        Assert.InRange(trials.Count(trial => trial.Result.Captured), LeastCaptures, HomeTrials);
        Assert.InRange(trials.Count(trial => trial.Result.Collisions > 0), 0, MostCollided);
    }
}
