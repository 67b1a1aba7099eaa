using System.CommandLine;
using BioTrack.Files;
using BioTrack.HostLink.Advisors;
using BioTrack.Simulator.Evaluation;

namespace BioTrack.Cli.Commands.Sim;

/// <summary>The option that stores what was learned in a file.</summary>
internal sealed class AdvisorsOutOption : Option<string>
{
    public AdvisorsOutOption() : base("--advisors-out")
    {
        Description = "Write what DEA has learned by the end, for --advisors or `advisors import`.";
        HelpName = "FILE";
    }

    /// <summary>Finds a fault before the chases are run, not after.</summary>
    public void Check(ParseResult parsed, string[] controllers, Sweep? sweep = null)
    {
        if (parsed.GetValue(this) is not { } path) return;
        if (sweep is { Axes.Count: > 0 })
            throw new InputException($"{Name} and {Sweep.Option}: give only one of them. Train on one point.");
        AdvisorsOption.RequireLearner(path, controllers);
        AdvisorFile.RequireWritable(path);
    }

    /// <param name="notes">Where to say so, if anywhere.</param>
    public void Write(ParseResult parsed, Func<byte[]> export, TextWriter? notes)
    {
        if (parsed.GetValue(this) is not { } path) return;
        byte[] advisors = export();
        AdvisorFile.Write(path, advisors);
        notes?.WriteLine($"Wrote {AdvisorSet.Read(path, advisors).Summary} to {path}.");
    }
}
