using System.CommandLine;
using BioTrack.Files;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Evaluation;
using BioTrack.Simulator.World;

namespace BioTrack.Cli.Commands.Sim;

/// <summary>Who drives one chase, what it has learned before, and who watches. `sim` and `hil` share these.</summary>
internal sealed class TrialOptions(IEnumerable<string> controllers)
{
    private const int MaxEarlierTrials = 10_000;

    private readonly Option<string> _controller = new("--controller")
    {
        Description = $"Who drives: {string.Join(", ", controllers)}.",
        HelpName = "NAME",
        DefaultValueFactory = _ => ControllerCatalog.Firmware,
    };

    private readonly Option<int?> _learnFrom = new("--learn-from")
    {
        Description = "First run every seed from this one up, and keep what DEA learned, as `bench` does.",
        HelpName = "SEED",
    };

    private readonly Option<string> _framesOut = new("--frames-out")
    {
        Description = "A new folder for one picture a tick: the camera's frame beside the arena from above.",
        HelpName = "DIR",
    };

    public Option[] All => [_controller, _learnFrom, _framesOut];

    public string ControllerName(ParseResult parsed) => ControllerCatalog.Find(parsed.GetRequiredValue(_controller));

    /// <summary>What the earlier seeds teach, or null if none are asked for.</summary>
    public byte[]? Learned(
        ParseResult parsed,
        ChaseOptions chase,
        Simulation world,
        Func<string, Simulation, IController> newController,
        CancellationToken cancel)
    {
        if (parsed.GetValue(_learnFrom) is not { } first) return null;
        if ((long)world.Seed - first is < 0 or > MaxEarlierTrials)
            throw new InputException($"--learn-from {first}: must be up to {MaxEarlierTrials:N0} below --seed.");
        string name = ControllerName(parsed);
        var plan = new BenchPlan([world.Scenario], [name], first, world.Seed - first)
        {
            Backdrops = chase.Backdrops(parsed),
            NewController = newController,
        };
        return plan.Chain(world.Scenario, name, plan.Seeds, cancel).LastOrDefault().Learned;
    }

    public Action<ChaseTick>? Observer(ParseResult parsed, Simulation world) =>
        parsed.GetValue(_framesOut) is { } folder ? new FrameWriter(folder, world).Write : null;

    public Driver Driver(ParseResult parsed, Simulation world, IController controller, string firmware)
    {
        string name = ControllerName(parsed);
        string? variant = name == ControllerCatalog.Firmware ? null : name;
        return new Driver(controller, ControllerCatalog.Settings(name, world).Values, firmware, variant);
    }
}
