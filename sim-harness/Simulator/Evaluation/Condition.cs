using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Evaluation;

/// <summary>A scenario at one point of a sweep. Conditions are told apart by reference.</summary>
/// <param name="scenario">With the changes of the command line and of the point.</param>
internal sealed class Condition(Scenario scenario)
{
    public const int UsualChainTrials = 25;

    public Scenario Scenario { get; } = scenario;

    /// <summary>The swept values; none without a sweep.</summary>
    public IReadOnlyList<Assignment> Point { get; init; } = [];

    /// <summary>The length of a chain, if the user chose one.</summary>
    public int? ChosenChainTrials { get; init; }

    /// <summary>By default a change of habit falls in the middle of a chain.</summary>
    public int ChainTrials => ChosenChainTrials ?? (HabitChangesAfter > 0 ? 2 * HabitChangesAfter : UsualChainTrials);

    /// <summary>In chases of a chain; 0 for never.</summary>
    public int HabitChangesAfter => Scenario.Target.HabitChangesAfter;

    /// <summary>What each chain starts with; null for the firmware's default.</summary>
    public byte[]? Advisors { get; init; }

    /// <summary>What `sim` needs to be told, beside the scenario, the seed and the controller.</summary>
    public IReadOnlyList<string> SimArguments { get; init; } = [];

    /// <summary>The point in words, such as "hap.b=10 camera.noise=3".</summary>
    public string Label => string.Join(' ', Point);
}
