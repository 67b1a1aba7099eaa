using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Scoring;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Evaluation;

/// <summary>One chase of a benchmark.</summary>
/// <param name="ChainSeed">The first seed of its chain.</param>
internal sealed record Trial(Condition Condition, string Controller, int ChainSeed, ChaseResult Result)
{
    public TrackingScore Tracking { get; init; } = new();

    public TeamOutcome Team { get; init; } = new(null, []);

    /// <summary>All that the controller had learned, kept for the last trial of a chain only.</summary>
    public byte[]? Advisors { get; init; }

    public Scenario Scenario => Condition.Scenario;

    public int EarlierTrials => Result.Seed - ChainSeed;

    /// <summary>The command line that repeats this trial, with a log and a report.</summary>
    public string SimCommand
    {
        get
        {
            List<string> words = ["sim", Scenario.Source, "--seed", $"{Result.Seed}"];
            if (Controller != ControllerCatalog.Firmware) words.AddRange("--controller", Controller);
            if (EarlierTrials > 0 && (ControllerCatalog.Learns(Controller) || Condition.HabitChangesAfter > 0))
                words.AddRange("--learn-from", $"{ChainSeed}");
            return ShellCommand.Of(words.Concat(Condition.SimArguments));
        }
    }
}
