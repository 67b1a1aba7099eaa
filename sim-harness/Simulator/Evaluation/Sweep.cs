using BioTrack.Files;

namespace BioTrack.Simulator.Evaluation;

/// <summary>The grid that the `--sweep` options span. Without one it is a single, empty point.</summary>
internal sealed class Sweep
{
    public const string Option = "--sweep";
    public const int MaxPoints = 400;

    /// <summary>Hours of one core.</summary>
    public const int MaxChases = 250_000;

    private Sweep(Assignment[][] axes) => Axes = axes;

    public static Sweep None { get; } = new([]);

    /// <summary>For each name, its values in the order given.</summary>
    public IReadOnlyList<Assignment[]> Axes { get; }

    /// <summary>Every combination. The first, of all the first values, is what the others are compared with.</summary>
    public IEnumerable<Assignment[]> Points => Axes.Aggregate(
        (IEnumerable<Assignment[]>)[[]],
        (points, axis) => points.SelectMany(point => axis.Select(Assignment[] (value) => [.. point, value])));

    /// <param name="chasesPerPoint">So that a grid too large to finish is refused before anything is loaded.</param>
    public static Sweep Parse(IEnumerable<string> options, long chasesPerPoint)
    {
        Assignment[][] axes = [.. options.Select(ParseAxis)];
        if (axes.Length == 0) return None;
        if (axes.CountBy(axis => axis[0].Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw new InputException($"{Option} {twice}: is given twice. List all its values in one {Option}.");

        double points = axes.Aggregate(1.0, (product, axis) => product * axis.Length);
        if (points > MaxPoints)
            throw new InputException($"{Option}: the grid has {points:N0} points; the limit is {MaxPoints}.");
        if (points * chasesPerPoint > MaxChases)
            throw new InputException(
                $"{Option}: {points:N0} points make {points * chasesPerPoint:N0} chases; the limit is {MaxChases:N0}. "
                + "Choose with --scenario and --controller, which otherwise mean all, or lower --trials.");
        return new Sweep(axes);
    }

    private static Assignment[] ParseAxis(string text)
    {
        var list = Assignment.Parse(text, Option, "hap.b=1,10,100");
        Assignment[] axis = [.. Split(list.Value).Select(value => list with { Value = value.Trim() })];
        if (axis.Any(each => each.Value == ""))
            throw new InputException($"{Option} {text}: a value is missing. Write NAME=V1,V2 with no spaces.");
        if (axis.CountBy(each => each.TypedValue).FirstOrDefault(value => value.Value > 1).Key is { } twice)
            throw new InputException($"{Option} {list.Name}: the value {twice} is given twice.");
        return axis;
    }

    /// <summary>A comma within brackets belongs to a value that is an array.</summary>
    private static IEnumerable<string> Split(string list)
    {
        int depth = 0, start = 0;
        for (int at = 0; at < list.Length; at++)
        {
            depth += list[at] switch { '[' => 1, ']' => -1, _ => 0 };
            if (list[at] != ',' || depth > 0) continue;
            yield return list[start..at];
            start = at + 1;
        }

        yield return list[start..];
    }
}
