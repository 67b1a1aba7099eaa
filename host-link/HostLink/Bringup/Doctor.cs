using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Bringup;

/// <summary>Examines a newly built robot part by part, and changes the settings that make up for its wiring.</summary>
/// <param name="predictMs">What the core should take for a tick at rest, given settings and pictures.</param>
internal sealed class Doctor(RobotClient robot, Func<int[], byte[][], double> predictMs, CancellationToken cancel)
{
    private const int RecordsWatched = 20;

    /// <summary>The one-shot's shortest pulse, less a little for the rest of the loop.</summary>
    private const int LongestTickMs = 170;

    /// <summary>Less than this is no battery at all: the board runs from USB, or the divider is missing.</summary>
    private const int NoBatteryMillivolts = 3000;

    /// <summary>A picture whose luma spans less than this shows nothing but noise.</summary>
    private const int LeastContrast = 32;

    private readonly RecordFeed _feed = new(robot, cancel);

    /// <summary>Who says what the wheels did. Without one the motors stay off.</summary>
    public Func<Side, ObservedMotion>? Observer { get; init; }

    /// <summary>What a meter reads across the battery.</summary>
    public double? BatteryVolts { get; init; }

    public IEnumerable<Finding> Examine()
    {
        if (_feed.Take(1)[0][Field.ArmedBy] != (int)ArmedBy.Nobody)
            throw new LinkException(
                $"{robot.Address}: the robot is armed. Stop it first, by its button or with `biotrack stop`.");

        (int skipped, int missed) = (robot.SkippedBytes, _feed.Missed);
        int[][] records = _feed.Take(RecordsWatched);
        int[] settings = robot.ReadSettings();
        yield return Link(robot.SkippedBytes - skipped, _feed.Missed - missed);

        int[][] framed = [.. records.Where(record => record[Field.HasFrame] != 0)];
        byte[]? picture = framed.Length > 0 ? Snapshot() : null;
        yield return Camera(records, framed.Length, picture);
        yield return picture is null
            ? new Finding("tick", Verdict.Skipped, "It needs the camera.")
            : Tick(framed, predictMs(settings, [picture, Snapshot()]));

        Finding battery = Battery(Median(records, record => record[Field.BatteryMillivolts]), settings);
        yield return battery;

        IEnumerable<Finding> wheels =
            Observer is null ? [new("wheels", Verdict.Skipped, "Lift the wheels and give --motors.")]
            : battery.Verdict == Verdict.Failed ? [new("wheels", Verdict.Skipped, "They need the battery.")]
            : new WheelCheck(new WheelDriver(robot, _feed), robot, Observer).Run();
        foreach (Finding finding in wheels) yield return finding;
    }

    private static int Median(int[][] records, Func<int[], int> value) =>
        records.Select(value).Order().ElementAt(records.Length / 2);

    private static Finding Camera(int[][] records, int frames, byte[]? picture)
    {
        if (picture is null)
            return new("camera", Verdict.Failed, "No frames. Check its six wires, and that it is an Arducam Mega.");

        double tickS = (records[^1][Field.TimeMs] - records[0][Field.TimeMs]) / 1000.0 / (records.Length - 1);
        string rate = $"{frames} frames in {records.Length} ticks, {frames / tickS / records.Length:F1} a second.";
        byte[] luma = [.. picture.Where((_, at) => at % 2 == 0)];
        return luma.Max() - luma.Min() < LeastContrast
            ? new("camera", Verdict.Failed, $"{rate} The picture is blank. Is the lens cap on?")
            : frames < records.Length * 3 / 4
            ? new("camera", Verdict.Failed, $"{rate} Too many are lost. Shorten its wires.")
            : new("camera", Verdict.Ok, $"{rate} `biotrack snapshot` shows whether it is upright.");
    }

    /// <summary>Judges the time that ticks at rest took, from their telemetry.</summary>
    public static Finding Tick(int[][] records, double predictedMs)
    {
        double coreMs = records.Average(record => record[Field.SeeTime..Field.LinkTime].Sum()) / 10;
        int wholeMs = Median(records, record => record[Field.LastTickMs]);
        string detail = $"At rest the core takes {coreMs:F1} ms, against {predictedMs:F1} ms predicted: speed "
            + $"{predictedMs / Math.Max(coreMs, 0.1):F2}. With camera and link, {wholeMs} of {Robot.TickMs} ms.";
        return wholeMs > LongestTickMs
            ? new("tick", Verdict.Failed, $"{detail} The heartbeat will lapse. Use ESP32_REV0 and an optimised build.")
            : new("tick", Verdict.Ok, detail);
    }

    private byte[] Snapshot() => robot.TakeSnapshot(_ => cancel.ThrowIfCancellationRequested()).Frame;

    private Finding Link(int skippedBytes, int missedRecords) => skippedBytes + missedRecords == 0
        ? new("link", Verdict.Ok, $"Firmware {robot.Identity.Firmware}. {RecordsWatched} records, none lost.")
        : new("link", Verdict.Failed, $"{missedRecords} records lost, {skippedBytes} bytes bad. Check the ground.");

    private Finding Battery(int millivolts, int[] settings)
    {
        (Verdict verdict, string detail) = (Verdict.Ok, $"It reads {millivolts / 1000.0:F2} V.");
        if (millivolts < NoBatteryMillivolts)
            return new("battery", Verdict.Failed, $"{detail} Switch it on, or check the divider.");

        if (BatteryVolts is double volts)
        {
            SettingInfo info = SettingTable.Describe(Setting.BatteryTrimPermille);
            int trim = (int)Math.Round(settings[Setting.BatteryTrimPermille] * volts * 1000 / millivolts);
            if (trim < info.Min || trim > info.Max)
                return new("battery", Verdict.Failed, $"{detail} That is far from {volts:F2} V. Check the divider.");
            robot.Set(Setting.BatteryTrimPermille, trim);
            (verdict, detail) = (Verdict.Mended, $"{detail} Set {info.Name} = {trim}.");
            millivolts = (int)(volts * 1000);
        }

        return millivolts < settings[Setting.LowBatteryMillivolts]
            ? new("battery", Verdict.Failed, $"{detail} That is too low to run. Charge it.")
            : new("battery", verdict, detail);
    }
}
