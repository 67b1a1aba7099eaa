using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.Profiler.Metering;
using BioTrack.Profiler.Player;

namespace BioTrack.Profiler.NanoClr;

/// <param name="Field">The first output that differs.</param>
internal sealed record Mismatch(string Scenario, int Seed, int Tick, string Field, string Desktop, string Nanoclr);

internal sealed record SelfTestRow(Mode Mode, int Ticks, int Mismatches);

/// <summary>The meter's cost over callgrind's count of the same ticks.</summary>
/// <param name="Lowest">Of any one tick.</param>
/// <param name="WorstCounted">The costliest tick by callgrind, in cost units.</param>
internal sealed record MeterCheck(double Overall, double Lowest, double Highest, int WorstMetered, int WorstCounted);

/// <summary>The real interpreter's outputs against the desktop's, tick by tick.</summary>
internal sealed record SelfTest(
    int Ticks, int Mismatches, SelfTestRow[] Rows, Mode[] ModesMissed, Mismatch? FirstMismatch, MeterCheck? Meter)
{
    public static SelfTest Run(IEnumerable<MeteredTick> run, RealInterpreter interpreter)
    {
        List<(Mode Mode, int Units, Mismatch? Mismatch)> ticks = [];
        List<long> instructions = [];
        foreach (List<MeteredTick> chase in Chases(run))
        {
            string[] outputs = interpreter.Play(chase[0].Setup, [.. chase.Select(tick => tick.Input)]);
            instructions.AddRange(interpreter.Instructions);
            var desktop = new ReplayRunner(chase[0].Setup);
            foreach ((MeteredTick tick, string output) in chase.Zip(outputs))
            {
                desktop.Load(tick.Input);
                desktop.Tick();
                ticks.Add((tick.Mode, tick.Cost.Units, Compare(tick, desktop.Output(), output)));
            }

            if (interpreter.Counter is not null && instructions.Count != ticks.Count)
                throw new InputException(
                    "--callgrind counted no ticks. It needs the interpreter itself, with symbols.");
        }

        SelfTestRow[] rows =
        [
            .. ticks.GroupBy(tick => tick.Mode).OrderBy(mode => mode.Key)
                .Select(mode => new SelfTestRow(mode.Key, mode.Count(), mode.Count(tick => tick.Mismatch is not null))),
        ];
        return new SelfTest(
            ticks.Count,
            rows.Sum(row => row.Mismatches),
            rows,
            [.. Enum.GetValues<Mode>().Except(rows.Select(row => row.Mode))],
            ticks.Select(tick => tick.Mismatch).FirstOrDefault(mismatch => mismatch is not null),
            instructions.Count == 0 ? null : Check([.. ticks.Select(tick => tick.Units)], instructions));
    }

    private static Mismatch? Compare(MeteredTick tick, string desktop, string real)
    {
        if (desktop == real) return null;
        (string[] expected, string[] actual) = (desktop.Split(' '), real.Split(' '));
        int at = expected.AsSpan().CommonPrefixLength(actual);
        string name = at < Field.Count ? FieldTable.Describe(at).Name
            : at == Field.Count ? "what the link sent"
            : "what DEA learned";
        return new Mismatch(
            tick.Scenario, tick.Seed, tick.Number, name,
            expected.ElementAtOrDefault(at) ?? "", actual.ElementAtOrDefault(at) ?? "");
    }

    private static MeterCheck Check(int[] metered, List<long> instructions)
    {
        int[] counted = [.. instructions.Select(count => CostTable.Units(count))];
        double[] ratios = [.. metered.Zip(counted, (meter, count) => Math.Round((double)meter / count, 3))];
        double overall = metered.Average() / counted.Average();
        return new MeterCheck(Math.Round(overall, 3), ratios.Min(), ratios.Max(), metered.Max(), counted.Max());
    }

    private static IEnumerable<List<MeteredTick>> Chases(IEnumerable<MeteredTick> run)
    {
        List<MeteredTick> chase = [];
        foreach (MeteredTick tick in run)
        {
            chase.Add(tick);
            if (!tick.IsLast) continue;
            yield return chase;
            chase = [];
        }
    }
}
