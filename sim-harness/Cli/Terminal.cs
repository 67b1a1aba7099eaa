using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization;
using Spectre.Console;

namespace BioTrack.Cli;

/// <summary>How every command prints: results to standard output, progress and notes to standard error.</summary>
internal sealed class Terminal(ParseResult parsed)
{
    private const int RedirectedWidth = 160;

    private static readonly JsonSerializerOptions JsonOptions = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        WriteIndented = true,
    };

    public TextWriter Out { get; } = parsed.InvocationConfiguration.Output;
    public TextWriter Error { get; } = parsed.InvocationConfiguration.Error;

    public void Json(object result) => Out.WriteLine(JsonSerializer.Serialize(result, JsonOptions));

    public void Table(string[] headings, IEnumerable<string[]> rows)
    {
        Table table = new Table().Border(TableBorder.Simple).AddColumns([.. headings.Select(Markup.Escape)]);
        foreach (string[] row in rows) table.AddRow([.. row.Select(Markup.Escape)]);
        IAnsiConsole console = ConsoleOn(Out);
        if (Console.IsOutputRedirected) console.Profile.Width = RedirectedWidth;
        console.Write(table);
    }

    /// <summary>Runs work that reports the fraction done, from 0 to 1. The bar shows on a terminal only.</summary>
    public T WithProgress<T>(string label, Func<Action<double>, T> work)
    {
        if (Console.IsErrorRedirected || Error != Console.Error) return work(_ => { });
        ProgressColumn[] columns =
            [new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn()];
        return ConsoleOn(Error).Progress().Columns(columns).AutoClear(true).Start(context =>
        {
            ProgressTask task = context.AddTask(Markup.Escape(label), maxValue: 1);
            return work(fraction => task.Value = fraction);
        });
    }

    private static IAnsiConsole ConsoleOn(TextWriter writer) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(writer) });
}
