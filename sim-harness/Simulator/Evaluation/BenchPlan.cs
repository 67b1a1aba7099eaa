using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Evaluation;

/// <summary>
/// Every condition with every controller, on the same seeds. Trials run in chains of a fixed length, and a controller
/// keeps what it learned along its chain. Chains are independent, so the results do not depend on the number of cores.
/// </summary>
internal sealed record BenchPlan(
    IReadOnlyList<Condition> Conditions, IReadOnlyList<string> Controllers, int FirstSeed, int Trials)
{
    public BenchPlan(IReadOnlyList<Scenario> scenarios, IReadOnlyList<string> controllers, int firstSeed, int trials)
        : this([.. scenarios.Select(scenario => new Condition(scenario))], controllers, firstSeed, trials)
    {
    }

    /// <summary>The backdrop for a seed; null for a generated one.</summary>
    public Func<int, Backdrop?> Backdrops { get; init; } = _ => null;

    /// <summary>Makes a controller by name. Replace it to meter one, or to make its duties late.</summary>
    public ControllerFactory NewController { get; init; } = ControllerCatalog.Create;

    public IEnumerable<int> Seeds => Enumerable.Range(FirstSeed, Trials);

    public long Chases => (long)Conditions.Count * Controllers.Count * Trials;

    /// <summary>The trials in order of condition, controller and seed.</summary>
    public Trial[] Run(int jobs, Action<double>? progress = null, CancellationToken cancel = default)
    {
        // The trials of a controller that learns nothing need not wait for one another.
        (Condition Condition, string Controller, int[] Seeds)[] batches =
        [
            .. from condition in Conditions
               from controller in Controllers
               from seeds in Seeds.Chunk(ControllerCatalog.Learns(controller) ? condition.ChainTrials : 1)
               select (condition, controller, seeds),
        ];
        var done = new Trial[batches.Length][];
        int finished = 0;

        // Unlike Parallel.For, this hands out one batch at a time and rethrows a fault as it was thrown.
        var options = new ParallelOptions { MaxDegreeOfParallelism = jobs, CancellationToken = cancel };
        Parallel.ForAsync(0, batches.Length, options, (index, stop) =>
        {
            (Condition condition, string name, int[] seeds) = batches[index];
            List<Trial> trials = [];
            foreach (Trial trial in Chain(condition, name, seeds, stop))
            {
                trials.Add(trial);
                progress?.Invoke((double)Interlocked.Increment(ref finished) / Chases);
            }

            done[index] = [.. trials];
            return ValueTask.CompletedTask;
        }).GetAwaiter().GetResult();
        return [.. done.SelectMany(batch => batch)];
    }

    /// <summary>Each chase in turn, begun with what the controller learned in those before it.</summary>
    private IEnumerable<Trial> Chain(Condition condition, string name, int[] seeds, CancellationToken cancel)
    {
        var series = new ChaseSeries(name, NewController, condition.Advisors);
        foreach (int seed in seeds)
        {
            int earlier = (seed - FirstSeed) % condition.ChainTrials;
            var world = new Simulation(condition.Scenario with { SeriesIndex = earlier }, seed, Backdrops(seed));
            series.Begin(world);
            TeamResult result = series.Run(world, cancel: cancel);
            yield return new Trial(condition, name, seed - earlier, result.Team)
            {
                Tracking = series.Tracking,
                Team = TeamOutcome.Of(result, series.Members),
                Advisors = seed == seeds[^1] && ControllerCatalog.Learns(name) ? series.Advisors : null,
            };
        }
    }
}
