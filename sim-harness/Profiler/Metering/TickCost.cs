using BioTrack.Core.Telemetry;

namespace BioTrack.Profiler.Metering;

/// <summary>The counters that instrumented code adds to during one piece of work.</summary>
internal sealed class TickCost(int methods)
{
    /// <summary>The stage of all work outside the robot's own tick. It follows those of <see cref="Stage"/>.</summary>
    public static readonly int LinkStage = Enum.GetValues<Stage>().Length;

    [ThreadStatic]
    private static TickCost? _current;

    private int _sinceStage;

    public static string[] StageNames { get; } =
        [.. Enum.GetNames<Stage>().Select(name => name.ToLowerInvariant()), "link"];

    /// <summary>Native instructions, by the method's place in <see cref="MeteredCode.Methods"/>.</summary>
    public int[] Instructions { get; } = new int[methods];

    public int[] Calls { get; } = new int[methods];

    public int[] Allocations { get; } = new int[methods];

    public int[] StageInstructions { get; } = new int[StageNames.Length];

    public int Units => CostTable.Units(StageInstructions.Sum());

    /// <summary>Adds whatever instrumented code the work runs on this thread.</summary>
    public void Count(Action work)
    {
        _current = this;
        try
        {
            work();
            EndStage(LinkStage);
        }
        finally
        {
            _current = null;
        }
    }

    // The instrumented code calls these.

    public static void Spend(int instructions, int method)
    {
        if (_current is not { } cost) return;
        cost.Instructions[method] += instructions;
        cost._sinceStage += instructions;
    }

    public static void Enter(int method) => _current?.Calls[method] += 1;

    public static void Move(int elements, int method) => Spend(elements / CostTable.ElementsPerInstruction, method);

    /// <summary>Takes the place of Array.IndexOf, whose cost depends on what it finds.</summary>
    public static int Search(Array array, object value, int start, int count, int method)
    {
        int found = Array.IndexOf(array, value, start, count);
        Spend((found < 0 ? count : found - start + 1) * CostTable.InstructionsPerElementSearched, method);
        return found;
    }

    public static void Allocate(int objects, int method) => _current?.Allocations[method] += objects;

    public static void EndStage(int stage)
    {
        if (_current is not { } cost) return;
        cost.StageInstructions[stage] += cost._sinceStage;
        cost._sinceStage = 0;
    }

    /// <summary>The interpreter throws where a desktop would give infinity or NaN.</summary>
    public static void Divide(double divisor)
    {
        if (divisor == 0) throw new DivideByZeroException();
    }
}
