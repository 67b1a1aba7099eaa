using System.CommandLine;
using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Files;
using BioTrack.HostLink.Advisors;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs;
using BioTrack.Simulator.Evaluation.Output;

namespace BioTrack.Cli.Commands.Robots;

internal static class AdvisorsShowCommand
{
    /// <summary>A letter is twice as tall as it is wide.</summary>
    private const int RowStep = 10, ColumnStep = 4;

    public static Command Create()
    {
        var file = new Argument<string?>("file")
        {
            Description = "From `advisors export`, `advisors merge` or --advisors-out. Or give --port.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var port = new PortOptions(required: false);
        var picture = new Option<string>("--out") { Description = "Draw the map as a PNG.", HelpName = "FILE" };
        Option<bool> json = CommonOptions.Json();
        Command command = Help.Command(
            "show",
            "Print advisors, and the map from a loss's features to the policy that they choose.",
            "advisors show team.advisors --out map.png");
        return command.With([file, .. port.All, picture, json], (parsed, terminal) =>
        {
            string? path = parsed.GetValue(file), drawn = parsed.GetValue(picture);
            if (path is null != port.IsGiven(parsed)) throw new InputException("Name either a file or --port.");
            if (drawn is not null) RequirePicture(drawn);
            AdvisorSet advisors = path is null ? Fetch(port, parsed) : AdvisorFile.Read(path);
            string title = $"{path ?? "The robot"}: {advisors.Summary}";
            if (drawn is not null) PolicyMapChart.Draw(advisors, title).Save(drawn);
            if (parsed.GetValue(json))
            {
                terminal.Json(new { Rows = Rows(advisors) });
                return;
            }

            terminal.Out.WriteLine($"{title}, oldest first.");
            PrintTable(terminal, Rows(advisors));
            PrintMap(terminal.Out, PolicyMap.OfEachPair(advisors).First());
            if (drawn is not null) terminal.Out.WriteLine($"Wrote {drawn}.");
        });
    }

    /// <summary>Also keeps a slip of the hand from drawing over the advisors.</summary>
    private static void RequirePicture(string path)
    {
        if (!path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
            throw new InputException($"--out {path}: the map is a PNG picture, so its name must end in .png.");
        LogFile.RequireNoLog(path);
    }

    private static AdvisorSet Fetch(PortOptions port, ParseResult parsed)
    {
        using RobotClient robot = port.Connect(parsed);
        return AdvisorSet.Read($"{robot.Address}", robot.ExportAdvisors());
    }

    private static AdvisorRow[] Rows(AdvisorSet advisors) =>
    [
        .. from matrix in advisors.Matrices.Index()
           from advisor in matrix.Item.Advisors
           select new AdvisorRow(
               matrix.Index + 1,
               (double)matrix.Item.Vote / Weight.One,
               new(AdvisorSet.Features.Zip(advisor.Features, KeyValuePair.Create)),
               advisor.Policy,
               (double)advisor.Weight / Weight.One),
    ];

    private static void PrintTable(Terminal terminal, AdvisorRow[] rows) => terminal.Table(
        ["matrix", "its vote", .. AdvisorSet.Features, "policy", "weight"],
        rows.Select(row => (string[])
        [
            $"{row.Matrix}", $"{row.Vote:F2}", .. row.Features.Values.Select(value => $"{value}"),
            row.Policy.InWords(), $"{row.Weight:F2}",
        ]));

    private static void PrintMap(TextWriter output, PolicyMap map)
    {
        const int Cells = AdvisorSet.MostFeature + 1;
        string key = string.Join(", ", PolicyNames.All.Select(policy => $"{policy.InWords()[0]} {policy.InWords()}"));
        output.WriteLine($"The policy chosen{(map.Held == "" ? "" : $" at {map.Held}")} ({key}):");
        output.WriteLine($"  {AdvisorSet.Features[map.Up]}");
        for (int up = Cells - (RowStep / 2); up > 0; up -= RowStep)
        {
            IEnumerable<char> letters = Enumerable.Range(0, Cells / ColumnStep)
                .Select(column => map.At((column * ColumnStep) + (ColumnStep / 2), up).InWords()[0]);
            output.WriteLine($"  {up,3} {string.Concat(letters)}");
        }

        string end = $"{AdvisorSet.MostFeature}".PadLeft((Cells / ColumnStep) - 1);
        output.WriteLine($"      0{end}  {AdvisorSet.Features[map.Across]}");
    }

    private sealed record AdvisorRow(
        int Matrix, double Vote, OrderedDictionary<string, int> Features, Policy Policy, double Weight);
}
