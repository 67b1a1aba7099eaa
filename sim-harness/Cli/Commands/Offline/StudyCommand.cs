using System.CommandLine;
using BioTrack.Files;
using BioTrack.Media;
using BioTrack.Studies;
using BioTrack.VideoTracking.Boxes;

namespace BioTrack.Cli.Commands.Offline;

internal static class StudyCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("name")
        {
            Description = string.Join('\n', Study.All.Select(study => $"{study.Name}: {study.Subject}")),
        };
        name.AcceptOnlyFromAmong([.. Study.All.Select(study => study.Name)]);
        var full = new Option<bool>("--full") { Description = "Run the full size, which can take many minutes." };
        var backgrounds = new Option<string>("--backgrounds")
        {
            Description = $"A folder of 360° photographs. Default: {Backgrounds.DefaultFolder} if it is there, " +
                "or else generated scenery.",
            HelpName = "DIR",
        };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the figures.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "runs/studies",
        };
        var clip = new Option<string>("--clip")
        {
            Description = "For hap: only calibrate th2 and B, on this video or folder in which the target is hidden " +
                "and comes back. Needs --box.",
            HelpName = "INPUT",
        };
        var box = new BoxOption();
        Option<int> seed = CommonOptions.Seed();
        Option<bool> json = CommonOptions.Json();

        Command command = Help.Command(
            "study", "Rerun a paper's experiments, and list each claim with the paper's value beside ours.",
            "study fovea --out figures");
        command.Arguments.Add(name);
        foreach (Option option in new Option[] { full, backgrounds, clip, box, folder, seed, json })
            command.Options.Add(option);
        command.SetAction(parsed => Run(
            new Terminal(parsed), Study.All.Single(study => study.Name == parsed.GetValue(name)),
            new StudySettings(parsed.GetValue(seed), parsed.GetValue(full), parsed.GetValue(backgrounds))
            {
                Clip = ClipOf(parsed, parsed.GetRequiredValue(name), parsed.GetValue(clip), box),
            },
            parsed.GetRequiredValue(folder), parsed.GetValue(json)));
        return command;
    }

    private static (string, Box)? ClipOf(ParseResult parsed, string study, string? clip, BoxOption box)
    {
        if (clip is null) return parsed.GetValue(box) is null ? null : throw new InputException("--box: needs --clip.");
        if (study != "hap") throw new InputException($"--clip: is for the study hap, not {study}.");
        using FrameSource footage = FrameSource.Open(clip);
        return (clip, box.First(parsed, box.TruthInside(parsed, clip), footage));
    }

    private static void Run(Terminal terminal, Study study, StudySettings settings, string folder, bool json)
    {
        // Before the work, so that a mistake here does not cost a long run.
        if (folder.Length == 0 || File.Exists(folder)) throw new InputException($"--out: '{folder}' is not a folder.");
        if (settings.BackgroundFolder is string named && !Directory.Exists(named))
            throw new InputException($"--backgrounds: {named}: no such folder.");
        Directory.CreateDirectory(folder);

        StudyResult result =
            terminal.WithProgress(study.Name, fraction => study.Run(settings with { Progress = fraction }));
        string[] figures = [.. result.Figures.Select(figure => figure.Save(folder))];
        if (json)
        {
            terminal.Json(new
            {
                Study = study.Name,
                settings.Seed,
                settings.Full,
                result.Backgrounds,
                result.Rows,
                result.Notes,
                figures,
            });
            return;
        }

        terminal.Out.WriteLine(study.Subject);
        terminal.Table(
            ["Claim", "Paper", "Measured", "Holds"],
            result.Rows.Select(row => new[] { row.Claim, row.Paper, row.Measured, row.Holds ? "yes" : "no" }));
        foreach (string note in result.Notes) terminal.Out.WriteLine(note);
        if (result.Backgrounds is not null) terminal.Out.WriteLine($"Backgrounds: {result.Backgrounds}.");
        terminal.Out.WriteLine($"Wrote {figures.Length} {(figures.Length == 1 ? "figure" : "figures")} to {folder}.");
    }
}
