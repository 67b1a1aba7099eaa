using BioTrack.Profiler.Metering;

namespace BioTrack.Profiler.Budget;

/// <summary>Each method's counters, summed over ticks.</summary>
internal sealed class MethodTotals(string[] names)
{
    private readonly double[] _instructions = new double[names.Length], _calls = new double[names.Length];
    private readonly SortedSet<string> _allocators = [];
    private int _ticks;

    public string[] Allocators => [.. _allocators];

    public void Add(TickCost tick)
    {
        _ticks++;
        for (int method = 0; method < names.Length; method++)
        {
            _instructions[method] += tick.Instructions[method];
            _calls[method] += tick.Calls[method];
            if (tick.Allocations[method] > 0) _allocators.Add(names[method]);
        }
    }

    /// <summary>With their mean cost and calls in a tick.</summary>
    public MethodRow[] Costliest(int count) =>
    [
        .. Enumerable.Range(0, names.Length).Where(method => _calls[method] > 0)
            .OrderByDescending(method => _instructions[method]).Take(count)
            .Select(method => new MethodRow(
                names[method],
                CostTable.Units(_instructions[method] / _ticks),
                Math.Round(_calls[method] / _ticks, 2))),
    ];
}
