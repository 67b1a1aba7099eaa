using BioTrack.Core.Common;
using BioTrack.Esp32;
using BioTrack.Profiler.Metering;

namespace BioTrack.Profiler.Budget;

/// <summary>The ticks that ended in one mode. Costs are in cost units a tick.</summary>
/// <param name="Allocations">The most that one tick made.</param>
internal sealed record ModeRow(Mode Mode, int Ticks, int CostP50, int CostMax, int Allocations, StageRow[] Stages);

internal sealed record StageRow(string Stage, int CostP50, int CostMax);

/// <summary>One method's own part of a tick, without that of the methods it calls.</summary>
internal sealed record MethodRow(string Method, int Cost, double Calls);

internal sealed record WorstTick(string Scenario, int Seed, int Tick, Mode Mode, int Cost, MethodRow[] Methods);

/// <summary>What the ticks of a coverage run cost.</summary>
/// <param name="Methods">The costliest, on average over all ticks.</param>
/// <param name="Allocators">Every method that allocated.</param>
internal sealed record BudgetReport(
    int Ticks,
    ModeRow[] Rows,
    StageRow[] Stages,
    WorstTick Worst,
    MethodRow[] Methods,
    string[] Allocators,
    Mode[] ModesMissed,
    int HeapBytes,
    int LibraryHeapBytes)
{
    /// <summary>What 100 ms leave at a million units a second, once the frame has been read.</summary>
    public const int TickLimitUnits = 80_000;

    /// <summary>A little under the smallest heap that users of this board have reported.</summary>
    public const int HeapLimitBytes = 76_000;

    /// <summary>The smallest heap in which it collects at most twice a second.</summary>
    public int HeapNeededBytes => HeapBytes + LibraryHeapBytes + HeapMonitor.ReserveBytes;

    /// <param name="methodsListed">How many of the costliest methods to name.</param>
    public static BudgetReport Of(IEnumerable<MeteredTick> run, int methodsListed)
    {
        string[] names = MeteredCode.Firmware.Methods;
        var total = new MethodTotals(names);
        List<Sample> samples = [];
        MeteredTick? worst = null;
        foreach (MeteredTick tick in run)
        {
            total.Add(tick.Cost);
            samples.Add(
                new Sample(tick.Mode, tick.Cost.Units, tick.Cost.Allocations.Sum(), tick.Cost.StageInstructions));
            if (worst is null || tick.Cost.Units > worst.Cost.Units) worst = tick;
        }

        var ofWorst = new MethodTotals(names);
        ofWorst.Add(worst!.Cost);
        return new BudgetReport(
            samples.Count,
            [.. samples.GroupBy(sample => sample.Mode).OrderBy(mode => mode.Key).Select(mode => RowOf([.. mode]))],
            StagesOf(samples),
            new WorstTick(
                worst.Scenario, worst.Seed, worst.Number, worst.Mode, worst.Cost.Units,
                ofWorst.Costliest(methodsListed)),
            total.Costliest(methodsListed),
            total.Allocators,
            [.. Enum.GetValues<Mode>().Except(samples.Select(sample => sample.Mode))],
            BoardHeap.BytesInUse(),
            BoardHeap.DeviceLibraryBytes);
    }

    private static ModeRow RowOf(List<Sample> ticks)
    {
        (int median, int most) = MedianAndMax(ticks.Select(tick => tick.Units));
        var allocations = ticks.Max(tick => tick.Allocations);
        return new ModeRow(ticks[0].Mode, ticks.Count, median, most, allocations, StagesOf(ticks));
    }

    private static StageRow[] StagesOf(List<Sample> ticks) =>
    [
        .. TickCost.StageNames.Select((name, stage) =>
        {
            (int median, int most) = MedianAndMax(ticks.Select(tick => CostTable.Units(tick.StageInstructions[stage])));
            return new StageRow(name, median, most);
        }),
    ];

    private static (int Median, int Most) MedianAndMax(IEnumerable<int> values)
    {
        int[] sorted = [.. values.Order()];
        return (sorted[sorted.Length / 2], sorted[^1]);
    }

    private sealed record Sample(Mode Mode, int Units, int Allocations, int[] StageInstructions);
}
