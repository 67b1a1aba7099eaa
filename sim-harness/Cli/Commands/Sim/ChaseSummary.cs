using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Evaluation;

namespace BioTrack.Cli.Commands.Sim;

/// <summary>One chase's result in words.</summary>
internal static class ChaseSummary
{
    /// <param name="team">Null for one robot.</param>
    public static void Print(TextWriter output, ChaseResult result, TeamOutcome? team)
    {
        void Line(string name, string value) => output.WriteLine($"  {name,-20} {value}");

        string outcome = result.Cause is { } cause
            ? $"not captured in {result.TimeS:0.##} s ({cause.InWords()})"
            : $"captured after {result.TimeS:F1} s{(team is null ? "" : $" by robot {team.CapturedBy}")}";
        string occlusions = result.HiddenSpellsS.Count > 1 ? $" in {result.HiddenSpellsS.Count} occlusions" : "";
        output.WriteLine($"{result.Scenario}, seed {result.Seed}: {outcome}.");
        Line("Hidden behind boxes", $"{result.HiddenS:F1} s{occlusions}");
        Line("Collisions", Collisions(result.CollidedWith));
        foreach ((int index, RobotOutcome robot) in (team?.Robots ?? []).Index())
        {
            string role = robot.Role.ToString().ToLowerInvariant();
            string collisions = Collisions(robot.CollidedWith);
            Line($"Robot {index + 1}", $"{role}; captures {robot.Captures}, collisions {collisions}");
        }

        Line("Trace hash", result.TraceHash);
    }

    private static string Collisions(IReadOnlyList<string> things) =>
        things.Count == 0 ? "0" : $"{things.Count} ({string.Join(", ", things.Distinct())})";
}
