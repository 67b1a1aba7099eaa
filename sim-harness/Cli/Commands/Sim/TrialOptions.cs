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

    private readonly AdvisorsOption _advisors = new();

    public Option[] All => [_controller, _advisors, _learnFrom, _framesOut];

    public string ControllerName(ParseResult parsed) => ControllerCatalog.Find(parsed.GetRequiredValue(_controller));

    /// <summary>The world at its start, at the place in its series that --learn-from gives it.</summary>
    public Simulation NewWorld(ParseResult parsed, ChaseOptions chase) =>
        chase.NewWorld(parsed, EarlierTrials(parsed, chase.Seed(parsed)));

    /// <summary>The advisors of the file, with what the earlier seeds add; null if neither is asked for.</summary>
    public byte[]? Learned(
        ParseResult parsed,
        ChaseOptions chase,
        Simulation world,
        Func<string, Simulation, IController> newController,
        CancellationToken cancel)
    {
        string name = ControllerName(parsed);
        byte[]? loaded = _advisors.Read(parsed, [name]);
        int earlier = EarlierTrials(parsed, world.Seed);
        if (earlier == 0 || !ControllerCatalog.Learns(name)) return loaded;
        var condition = new Condition(world.Scenario) { Advisors = loaded };
        var plan = new BenchPlan([condition], [name], world.Seed - earlier, earlier)
        {
            ChainTrials = earlier,
            Backdrops = chase.Backdrops(parsed),
            NewController = newController,
        };
        return plan.Chain(condition, name, [.. plan.Seeds], cancel).Last().Advisors;
    }

    public Action<ChaseTick>? Observer(ParseResult parsed, Simulation world) =>
        parsed.GetValue(_framesOut) is { } folder ? new FrameWriter(folder, world).Write : null;

    public Driver Driver(ParseResult parsed, Simulation world, IController controller, string firmware)
    {
        string name = ControllerName(parsed);
        string? variant = name == ControllerCatalog.Firmware ? null : name;
        return new Driver(controller, ControllerCatalog.Settings(name, world).Values, firmware, variant);
    }

    private int EarlierTrials(ParseResult parsed, int seed)
    {
        if (parsed.GetValue(_learnFrom) is not { } first) return 0;
        if ((long)seed - first is >= 0 and <= MaxEarlierTrials) return seed - first;
        throw new InputException($"--learn-from {first}: must be up to {MaxEarlierTrials:N0} below --seed.");
    }
}
