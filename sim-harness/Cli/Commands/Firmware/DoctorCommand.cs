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
        var guided = new Option<bool>("--guided")
        {
            Description = "The whole bring-up: the wheels, lifted and on the floor, the camera's mounting and "
                + "calibration, a save and a test chase.",
        };
        Option<double?> volts = RobotCommand.Number(
            "--battery-volts", "V", 3, 15, "What a meter reads across the battery, to trim the robot's reading by.");
        Option<bool> save = RobotCommand.Save(), json = CommonOptions.Json();
        Command command = Help.Command(
            "doctor",
            "Check a newly built robot: link, camera, tick time, battery, wheels and heap. --guided makes it ready.",
            "doctor --port /dev/ttyUSB1 --guided");
        return command.With([.. port.All, motors, guided, volts, save, json], (parsed, terminal, cancel) =>
        {
            using RobotClient robot = port.Connect(parsed);
            bool isGuided = parsed.GetValue(guided), saved = isGuided || parsed.GetValue(save);
            var doctor = new Doctor(robot, RestingTick.PredictMs, cancel)
            {
                BatteryVolts = parsed.GetValue(volts),
                Builder = isGuided || parsed.GetValue(motors)
                    ? new ConsoleBuilder(Console.In, terminal.Error, PicturePath(), cancel)
                    : null,
                IsGuided = isGuided,
                Saves = saved,
            };
            TextWriter text = parsed.GetValue(json) ? TextWriter.Null : terminal.Out;
            Finding[] rows = Report(doctor.Examine(), text);
            if (saved || rows.Any(row => row.Verdict == Verdict.Mended)) text.WriteLine(RobotCommand.SavedOrNot(saved));
            if (parsed.GetValue(json)) terminal.Json(new { rows, saved });
            ThrowIfFailed($"{robot.Address}", rows);
        });
    }

    /// <summary>Prints each finding as it is made.</summary>
    public static Finding[] Report(IEnumerable<Finding> findings, TextWriter text)
    {
        List<Finding> rows = [];
        foreach (Finding finding in findings)
        {
            rows.Add(finding);
            text.WriteLine($"{finding.Check,-14} {$"{finding.Verdict}".ToLowerInvariant(),-8} {finding.Detail}");
        }

        return [.. rows];
    }

    public static void ThrowIfFailed(string? address, Finding[] rows)
    {
        string[] failed = [.. rows.Where(row => row.Verdict == Verdict.Failed).Select(row => row.Check)];
        if (failed.Length > 0) throw new InputException($"{address}: failed: {string.Join(", ", failed)}.");
    }

    /// <summary>A name of its own, so that no file of the user's is replaced.</summary>
    private static string PicturePath() => Path.Join(Path.GetTempPath(), $"biotrack-{Guid.NewGuid():N}.png");
}
