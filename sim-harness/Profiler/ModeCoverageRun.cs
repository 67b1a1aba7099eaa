using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Modes;
using BioTrack.Core.Telemetry;
using BioTrack.Profiler.Metering;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Profiler;

/// <summary>One metered tick, with all that is needed to play it again.</summary>
/// <param name="Number">Counts from 0 in each chase.</param>
/// <param name="Setup">What the replay runner of this chase was made from.</param>
internal sealed record MeteredTick(
    string Scenario, int Seed, int Number, Mode Mode, byte[] Setup, byte[] Input, TickCost Cost, bool IsLast);

/// <summary>
/// Chases that take the robot through every mode, under the cost meter. In each it first stands idle and is steered
/// by hand, then is armed while the host keeps the link busy, and at the end is stopped.
/// It keeps what it learns from chase to chase.
/// </summary>
internal sealed record ModeCoverageRun(IReadOnlyList<Scenario> Scenarios, int FirstSeed, int Seeds)
{
    private const int ManualFrom = 3, ChaseFrom = 8, TicksAfterCapture = 8;

    // A good robot hardly ever stalls or runs late, so on odd seeds its wheels are held, and later its ticks are slow.
    private const int HeldFrom = 30, HeldUntil = 42, SlowFrom = 60, SlowUntil = 66, SlowTickMs = 150;

    public Func<int, Backdrop?> Backdrops { get; init; } = _ => null;

    public IEnumerable<MeteredTick> Ticks(Action<double>? progress = null)
    {
        byte[]? learned = null;
        int done = 0;
        foreach (int seed in Enumerable.Range(FirstSeed, Seeds))
        {
            foreach (Scenario scenario in Scenarios)
            {
                byte[] setup = TickInputWriter.Setup(scenario.NewSettings(), learned);
                var runner = new MeteredReplay(setup);
                var world = new Simulation(scenario, seed, Backdrops(seed));
                foreach (MeteredTick tick in Chase(world, setup, runner)) yield return tick;
                learned = runner.Learned();
                progress?.Invoke(++done / ((double)Seeds * Scenarios.Count));
            }
        }
    }

    private static IEnumerable<MeteredTick> Chase(Simulation world, byte[] setup, MeteredReplay runner)
    {
        var rig = new Rig(world);
        var host = new ScriptedHost();
        int[] telemetry = runner.Telemetry;
        int last = ChaseFrom + (int)(world.Scenario.TimeLimitS * 1000 / Robot.TickMs);
        for (int tick = 0; tick <= last; tick++)
        {
            Direct(host, tick, last);
            byte[] input = TickInputWriter.Tick(rig.Sense(), host.Take());
            TickCost cost = runner.Play(input);
            var mode = (Mode)telemetry[Field.Mode];
            var duties = new Duties(telemetry[Field.LeftDuty], telemetry[Field.RightDuty]);
            rig.Act(int.IsOddInteger(world.Seed) ? Hindered(duties, tick) : duties);
            yield return new MeteredTick(world.Scenario.Name, world.Seed, tick, mode, setup, input, cost, tick == last);
            if (mode == Mode.Captured) last = Math.Min(last, tick + TicksAfterCapture);
        }
    }

    private static Duties Hindered(Duties duties, int tick) => tick switch
    {
        >= HeldFrom and < HeldUntil => default,
        >= SlowFrom and < SlowUntil => duties with { WorkMs = SlowTickMs },
        _ => duties,
    };

    private static void Direct(ScriptedHost host, int tick, int last)
    {
        if (tick is ManualFrom or ChaseFrom) host.Arm(byHand: tick == ManualFrom);
        else if (tick is > ManualFrom and < ChaseFrom) host.Steer(speedMmps: 100, turnDegps: 30);
        else if (tick == last) host.Stop();
        else if (tick > ChaseFrom) host.SendBackgroundTraffic();
    }
}
