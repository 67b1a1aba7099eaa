using System.CommandLine;
using BioTrack.Files;
using BioTrack.HostLink.Advisors;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Evaluation;

namespace BioTrack.Cli.Commands.Sim;

/// <summary>The option that gives a simulated robot the advisors of a file.</summary>
internal sealed class AdvisorsOption : Option<string>
{
    /// <summary>`--sweep advisors=none,FILE` compares files with the firmware's default.</summary>
    public const string SweptName = "advisors";

    private const string Default = "none";

    public AdvisorsOption() : base("--advisors")
    {
        Description = "Start with these advisors, from --advisors-out or `advisors export`.";
        HelpName = "FILE";
    }

    /// <summary>Null without a file.</summary>
    public static byte[]? Read(string? path, string[] controllers)
    {
        if (path is null) return null;
        RequireLearner(path, controllers);
        return AdvisorFile.ReadExport(path);
    }

    public static void RequireLearner(string path, string[] controllers)
    {
        if (!controllers.Any(ControllerCatalog.Learns))
            throw new InputException($"{path}: --controller {controllers[0]} uses no advisors.");
    }

    public byte[]? Read(ParseResult parsed, string[] controllers) => Read(parsed.GetValue(this), controllers);

    /// <summary>The file for a point of a sweep, if it has one.</summary>
    public string? FileAt(ParseResult parsed, Assignment[] point) =>
        Array.Find(point, each => each.Name == SweptName)?.Value is not { } swept ? parsed.GetValue(this)
        : swept.Equals(Default, StringComparison.OrdinalIgnoreCase) ? null
        : swept;

    public string[] Repeated(string? path) => path is null ? [] : [Name, path];
}
