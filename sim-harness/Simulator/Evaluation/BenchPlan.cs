using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Evaluation;

/// <param name="ChainSeed">The first seed of its chain.</param>
/// <param name="Inherited">Whether the controller began with what it had learned earlier in the chain.</param>
internal sealed record Trial(Scenario Scenario, string Controller, int ChainSeed, bool Inherited, ChaseResult Result)
{
    public int EarlierTrials => Result.Seed - ChainSeed;
}

/// <summary>
/// Every scenario with every controller, on the same seeds. Trials run in chains of a fixed length, and a controller
/// keeps what it learned along its chain. Chains are independent, so the results do not depend on the number of cores.
/// </summary>
internal sealed record BenchPlan(
    IReadOnlyList<Scenario> Scenarios, IReadOnlyList<string> Controllers, int FirstSeed, int Trials)
{
    public const int DefaultChainTrials = 25;

    public int ChainTrials { get; init; } = DefaultChainTrials;

    /// <summary>The backdrop for a seed; null for a generated one.</summary>
    public Func<int, Backdrop?> Backdrops { get; init; } = _ => null;

    /// <summary>Makes a controller by name. Replace it to meter one, or to make its duties late.</summary>
    public Func<string, Simulation, IController> NewController { get; init; } = ControllerCatalog.Create;

    public IEnumerable<int> Seeds => Enumerable.Range(FirstSeed, Trials);

    /// <summary>The trials in order of scenario, controller and seed.</summary>
    public Trial[] Run(int jobs, Action<double>? progress = null, CancellationToken cancel = default)
    {
        (Scenario Scenario, string Controller, int[] Seeds)[] chains =
        [
            .. from scenario in Scenarios
               from controller in Controllers
               from seeds in Seeds.Chunk(ChainTrials)
               select (scenario, controller, seeds),
        ];
        var done = new Trial[chains.Length][];
        double total = (double)Scenarios.Count * Controllers.Count * Trials;
        int finished = 0;

        // Unlike Parallel.For, this hands out one chain at a time and rethrows a fault as it was thrown.
        var options = new ParallelOptions { MaxDegreeOfParallelism = jobs, CancellationToken = cancel };
        Parallel.ForAsync(0, chains.Length, options, (index, stop) =>
        {
            (Scenario scenario, string name, int[] seeds) = chains[index];
            List<Trial> trials = [];
            foreach ((ChaseResult result, byte[]? learned) in Chain(scenario, name, seeds, stop))
            {
                trials.Add(new Trial(scenario, name, seeds[0], learned is not null && trials.Count > 0, result));
                int count = Interlocked.Increment(ref finished);
                progress?.Invoke(count / total);
            }

            done[index] = [.. trials];
            return ValueTask.CompletedTask;
        }).GetAwaiter().GetResult();
        return [.. done.SelectMany(chain => chain)];
    }

    /// <summary>Each chase in turn, with all that the controller has learned by its end.</summary>
    public IEnumerable<(ChaseResult Result, byte[]? Learned)> Chain(
        Scenario scenario, string controllerName, IEnumerable<int> seeds, CancellationToken cancel = default)
    {
        byte[]? learned = null;
        foreach (int seed in seeds)
        {
            var world = new Simulation(scenario, seed, Backdrops(seed));
            IController controller = NewController(controllerName, world);
            controller.Learned = learned;
            ChaseResult result = Chase.Run(world, controller, cancel: cancel);
            learned = controller.Learned;
            yield return (result, learned);
        }
    }
}
