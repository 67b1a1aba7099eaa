using System.CommandLine;
using BioTrack.Files;
using BioTrack.Profiler;
using BioTrack.Profiler.NanoClr;

namespace BioTrack.Cli.Commands.Firmware;

internal static class SelfTestCommand
{
    private const int UsualTrials = 3;

    public static Command Create()
    {
        var chases = new CoverageOptions(UsualTrials);
        Option<bool> json = CommonOptions.Json();
        var nanoclr = new Option<bool>("--nanoclr")
        {
            Description = "Test on nanoFramework's interpreter for desktops, which is also the default. "
                + "It and the metadata processor are found on PATH, "
                + $"or by {Toolchain.InterpreterSetting} and {Toolchain.ProcessorSetting}.",
        };
        var callgrind = new Option<bool>("--callgrind")
        {
            Description = "Also check `budget` against valgrind's instruction count. Slow.",
        };
        Command command = Help.Command(
            "selftest",
            "Play chases on the real interpreter and compare each tick with the desktop.",
            "selftest --nanoclr");
        foreach (Option option in (Option[])[nanoclr, callgrind, .. chases.All, json]) command.Add(option);
        command.SetAction((parsed, cancel) =>
        {
            var terminal = new Terminal(parsed);
            ModeCoverageRun run = chases.NewRun(parsed);
            if (run.Scenarios.FirstOrDefault(scenario => scenario.TimeLimitS > InputSequence.MaxChaseS) is { } tooLong)
            {
                throw new InputException(
                    $"{tooLong.Source}: time_limit_s is over {InputSequence.MaxChaseS}, "
                    + "the most that the interpreter can hold.");
            }

            Func<string, string?> environment = Environment.GetEnvironmentVariable;
            Callgrind? counter = parsed.GetValue(callgrind) ? Callgrind.Find(environment) : null;
            using var interpreter = new RealInterpreter(Toolchain.Find(environment), cancel) { Counter = counter };
            SelfTest test = terminal.WithProgress(
                "Playing", progress => SelfTest.Run(run.Ticks(progress), interpreter));
            if (parsed.GetValue(json)) terminal.Json(test);
            else Print(terminal, test);
            return Task.FromResult(test.Mismatches == 0 ? 0 : 1);
        });
        return command;
    }

    private static void Print(Terminal terminal, SelfTest test)
    {
        terminal.Table(
            ["mode", "ticks", "mismatches"],
            test.Rows.Select(row => (string[])[$"{row.Mode}", $"{row.Ticks,6:N0}", $"{row.Mismatches:N0}"]));
        terminal.Out.WriteLine(
            $"{test.Mismatches:N0} of {test.Ticks:N0} ticks differ between the interpreter and the desktop.");
        if (test.FirstMismatch is { } first)
        {
            terminal.Out.WriteLine(
                $"The first: {first.Scenario}, seed {first.Seed}, tick {first.Tick}. "
                + $"{first.Field} is {first.Desktop} on the desktop and {first.Nanoclr} on the interpreter.");
        }

        if (test.ModesMissed.Length > 0) terminal.Out.WriteLine($"Not reached: {string.Join(", ", test.ModesMissed)}.");
        if (test.Meter is not { } meter) return;
        terminal.Out.WriteLine(
            $"The meter gives {meter.Overall:F3} times callgrind's count, "
            + $"and {meter.Lowest:F3} to {meter.Highest:F3} on single ticks.");
        terminal.Out.WriteLine(
            $"The worst tick is {meter.WorstMetered:N0} units by the meter and {meter.WorstCounted:N0} by callgrind.");
    }
}
