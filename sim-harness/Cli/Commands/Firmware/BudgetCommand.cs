using System.CommandLine;
using BioTrack.Profiler;
using BioTrack.Profiler.Budget;
using BioTrack.Profiler.Metering;

namespace BioTrack.Cli.Commands.Firmware;

internal static class BudgetCommand
{
    private const int UsualTrials = 4, MethodsListed = 20;

    public static Command Create()
    {
        var chases = new CoverageOptions(UsualTrials);
        Option<bool> json = CommonOptions.Json();
        var methods = new Option<bool>("--methods")
        {
            Description = "List the costliest methods, of the worst tick and on average.",
        };
        Command command = Help.Command(
            "budget",
            "Count what each tick costs the robot's interpreter, by mode and by stage.",
            "budget --scenario hide --methods");
        foreach (Option option in (Option[])[.. chases.All, methods, json]) command.Add(option);
        command.SetAction(parsed =>
        {
            var terminal = new Terminal(parsed);
            ModeCoverageRun run = chases.NewRun(parsed);
            BudgetReport report = terminal.WithProgress(
                "Metering", progress => BudgetReport.Of(run.Ticks(progress), MethodsListed));
            if (parsed.GetValue(json)) terminal.Json(report);
            else Print(terminal, report, parsed.GetValue(methods));
        });
        return command;
    }

    private static void Print(Terminal terminal, BudgetReport report, bool withMethods)
    {
        terminal.Out.WriteLine("Cost units a tick. A board does about 1,000 in a millisecond.");
        terminal.Table(
            ["mode", "ticks", "median", "worst", "allocations"],
            report.Rows.Select(row => (string[])
                [
                    $"{row.Mode}", $"{row.Ticks,6:N0}", $"{row.CostP50,6:N0}", $"{row.CostMax,6:N0}",
                    $"{row.Allocations}",
                ]));
        terminal.Table(
            ["median / worst", .. TickCost.StageNames],
            [.. report.Rows.Select(row => ByStage($"{row.Mode}", row.Stages)), ByStage("All", report.Stages)]);
        if (withMethods)
        {
            PrintMethods(terminal, "in the worst tick", report.Worst.Methods);
            PrintMethods(terminal, "on average", report.Methods);
        }

        WorstTick worst = report.Worst;
        terminal.Out.WriteLine(
            $"Worst tick   {worst.Cost:N0} of {BudgetReport.TickLimitUnits:N0} units "
            + $"({worst.Scenario}, seed {worst.Seed}, tick {worst.Tick})");
        terminal.Out.WriteLine(
            $"Heap needed  {report.HeapNeededBytes:N0} of {BudgetReport.HeapLimitBytes:N0} bytes: "
            + $"{report.HeapBytes:N0} in use, {report.LibraryHeapBytes:N0} for the device libraries, the rest free");
        if (report.Allocators.Length > 0)
            terminal.Out.WriteLine($"Allocating   {string.Join(", ", report.Allocators)}");
        if (report.ModesMissed.Length > 0)
            terminal.Out.WriteLine($"Not reached  {string.Join(", ", report.ModesMissed)}");
    }

    private static string[] ByStage(string label, StageRow[] stages) =>
        [label, .. stages.Select(stage => $"{stage.CostP50} / {stage.CostMax}")];

    private static void PrintMethods(Terminal terminal, string when, MethodRow[] methods) => terminal.Table(
        [$"method, {when}", "own cost", "calls"],
        methods.Select(row => (string[])[row.Method, $"{row.Cost,6:N0}", $"{row.Calls:0.##}"]));
}
