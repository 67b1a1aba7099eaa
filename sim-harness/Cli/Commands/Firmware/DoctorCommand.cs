using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.HostLink.Bringup;
using BioTrack.HostLink.Client;
using BioTrack.Profiler.Budget;

namespace BioTrack.Cli.Commands.Firmware;

internal static class DoctorCommand
{
    public static Command Create()
    {
        var port = new PortOptions();
        var motors = new Option<bool>("--motors")
        {
            Description = "Also run each wheel, and ask what you saw. Lift the wheels first.",
        };
        Option<double?> volts = RobotCommand.Number(
            "--battery-volts", "V", 3, 15, "What a meter reads across the battery, to trim the robot's reading by.");
        Option<bool> save = RobotCommand.Save(), json = CommonOptions.Json();
        Command command = Help.Command(
            "doctor",
            "Check a newly built robot: link, camera, tick time, battery, motors, encoders and dead band.",
            "doctor --port /dev/ttyUSB0 --motors --save");
        return command.With([.. port.All, motors, volts, save, json], (parsed, terminal, cancel) =>
        {
            using RobotClient robot = port.Connect(parsed);
            var doctor = new Doctor(robot, RestingTick.PredictMs, cancel)
            {
                BatteryVolts = parsed.GetValue(volts),
                Observer = parsed.GetValue(motors) ? side => Ask(side, Console.In, terminal.Error, cancel) : null,
            };
            TextWriter text = parsed.GetValue(json) ? TextWriter.Null : terminal.Out;
            List<Finding> rows = [];
            foreach (Finding finding in doctor.Examine())
            {
                rows.Add(finding);
                text.WriteLine($"{finding.Check,-14} {$"{finding.Verdict}".ToLowerInvariant(),-8} {finding.Detail}");
            }

            bool saved = parsed.GetValue(save);
            if (saved) robot.Save();
            if (saved || rows.Any(row => row.Verdict == Verdict.Mended)) text.WriteLine(RobotCommand.SavedOrNot(saved));
            if (parsed.GetValue(json)) terminal.Json(new { rows, saved });
            string[] failed = [.. rows.Where(row => row.Verdict == Verdict.Failed).Select(row => row.Check)];
            if (failed.Length > 0) throw new InputException($"{robot.Address}: failed: {string.Join(", ", failed)}.");
        });
    }

    internal static ObservedMotion Ask(Side side, TextReader answers, TextWriter questions, CancellationToken cancel)
    {
        while (true)
        {
            questions.Write(
                $"Which way did the robot's {(side == Side.Left ? "left" : "right")} wheel turn? "
                + "[f]orwards, [b]ackwards, the [o]ther wheel turned, [n]either did, or run it [a]gain: ");

            // A console cannot be interrupted in mid-line, so the line is read on another thread.
            string answer = Task.Run(answers.ReadLine, cancel).WaitAsync(cancel).GetAwaiter().GetResult()
                ?? throw new InputException("--motors needs someone to watch the wheels, but the input has ended.");
            string word = answer.Trim();
            foreach (ObservedMotion observed in Enum.GetValues<ObservedMotion>())
                if (word.Length > 0 && char.ToUpperInvariant(word[0]) == $"{observed}"[0]) return observed;
        }
    }
}
