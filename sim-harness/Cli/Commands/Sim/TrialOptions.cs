using System.CommandLine;
using BioTrack.Files;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Evaluation;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Rendering;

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

    /// <summary>The series that the world's chase comes next in, with the earlier seeds run.</summary>
    public ChaseSeries Series(
        ParseResult parsed, ChaseOptions chase, Simulation world, ControllerFactory factory, CancellationToken cancel)
    {
        string name = ControllerName(parsed);
        var series = new ChaseSeries(name, factory, _advisors.Read(parsed, [name]));
        int earlier = ControllerCatalog.Learns(name) ? EarlierTrials(parsed, world.Seed) : 0;
        Func<int, Backdrop?> backdrops = earlier > 0 ? chase.Backdrops(parsed) : _ => null;
        for (int index = 0, seed = world.Seed - earlier; index < earlier; index++, seed++)
        {
            var before = new Simulation(world.Scenario with { SeriesIndex = index }, seed, backdrops(seed));
            series.Begin(before);
            series.Run(before, cancel: cancel);
        }

        return series;
    }

    /// <summary>The advisors of the file, with what the earlier seeds add; null if neither is asked for.</summary>
    public byte[]? Learned(
        ParseResult parsed, ChaseOptions chase, Simulation world, ControllerFactory factory,
        CancellationToken cancel) =>
        Series(parsed, chase, world, factory, cancel).Advisors;

    /// <summary>It watches the first robot.</summary>
    public Action<ChaseTick>? Observer(ParseResult parsed, Simulation world)
    {
        if (parsed.GetValue(_framesOut) is not { } folder) return null;
        var frames = new FrameWriter(folder, world);
        return tick =>
        {
            if (tick.RobotIndex == 0) frames.Write(tick);
        };
    }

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
