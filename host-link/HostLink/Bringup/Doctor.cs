using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Bringup;

/// <summary>Examines a newly built robot part by part, and sets what it measures.</summary>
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

    /// <summary>Less free heap than this leaves the garbage collector no time for anything else.</summary>
    private const int LeastFreeHeapBytes = 7000;

    /// <summary>Just under the slowest camera that the core is made for.</summary>
    private const double LeastFramesPerSecond = 3.5;

    private readonly RecordFeed _feed = new(robot, cancel);
    private bool _hasFailed, _isOnFloor;

    /// <summary>Who says what the wheels did. Without one the motors stay off.</summary>
    public IBuilder? Builder { get; init; }

    /// <summary>
    /// Whether the builder goes on to the floor, for the wheels, the camera's calibration and a chase.
    /// </summary>
    public bool IsGuided { get; init; }

    /// <summary>What a meter reads across the battery.</summary>
    public double? BatteryVolts { get; init; }

    /// <summary>
    /// Whether what was set is stored on the robot. That comes before the chase, which may end badly.
    /// </summary>
    public bool Saves { get; init; }

    public IEnumerable<Finding> Examine()
    {
        foreach (Finding finding in Checks())
        {
            _hasFailed |= finding.Verdict == Verdict.Failed;
            yield return finding;
        }
    }

    private IEnumerable<Finding> Checks()
    {
        if (_feed.Take(1)[0][Field.ArmedBy] != (int)ArmedBy.Nobody)
            throw new LinkException(
                $"{robot.Address}: the robot is armed. Stop it first, by its button or with `biotrack stop`.");
        if (IsGuided && robot.Identity.SettingCount <= Setting.MotorLagMs)
            throw new LinkException(
                $"{robot.Address}: firmware {robot.Identity.Firmware} is too old for --guided. Run `biotrack flash`.");

        (int skipped, int missed) = (robot.SkippedBytes, _feed.Missed);
        int[][] records = _feed.Take(RecordsWatched);
        int[] settings = robot.ReadSettings();
        yield return Link(robot.SkippedBytes - skipped, _feed.Missed - missed);

        var wheels = new WheelDriver(robot, _feed);
        var camera = new CameraCheck(robot, _feed, wheels, cancel);
        int[][] framed = [.. records.Where(record => record[Field.HasFrame] != 0)];
        byte[][] pictures = framed.Length > 0 ? [camera.Snapshot(), camera.Snapshot()] : [];
        yield return Camera(records, pictures);
        yield return pictures.Length == 0
            ? new Finding("tick", Verdict.Skipped, "It needs the camera.")
            : Tick(framed, predictMs(settings, pictures));

        Finding battery = Battery(Median(records, record => record[Field.BatteryMillivolts]), settings);
        yield return battery;

        IEnumerable<Finding> driven =
            Builder is null ? [new("wheels", Verdict.Skipped, "Lift the wheels and give --motors or --guided.")]
            : battery.Verdict == Verdict.Failed ? [new("wheels", Verdict.Skipped, "They need the battery.")]
            : Wheels(new WheelCheck(wheels, robot), Builder);
        foreach (Finding finding in driven) yield return finding;
        yield return Heap(_feed.Take(1)[0]);

        IBuilder? guided = IsGuided ? Builder : null;
        if (guided is not null && _isOnFloor && !_hasFailed) yield return camera.FindOrientation();
        if (guided is not null && _isOnFloor && !_hasFailed) yield return camera.Calibrate(guided);
        if (Saves) robot.Save();
        if (guided is not null) yield return Chase(guided);
    }

    private IEnumerable<Finding> Wheels(WheelCheck check, IBuilder builder)
    {
        if (IsGuided && !builder.Prepare("Lift the robot, so that both wheels turn freely."))
        {
            yield return new("wheels", Verdict.Skipped, "The steps on the floor need them, and are left out too.");
            yield break;
        }

        bool areWired = true;
        foreach (Finding finding in check.FindWiring(builder))
        {
            areWired &= finding.Verdict is Verdict.Ok or Verdict.Mended;
            yield return finding;
        }

        // On the floor the wheels carry the load that they will have in a chase.
        _isOnFloor = areWired && IsGuided && builder.Prepare("Put the robot on the floor, with 1 m free all round.");
        IEnumerable<Finding> measured = areWired
            ? check.Measure()
            : [new Finding("dead band", Verdict.Skipped, "It needs both wheels.")];
        foreach (Finding finding in measured) yield return finding;
    }

    private Finding Chase(IBuilder builder) =>
        _hasFailed || !_isOnFloor ? new(TestChase.Check, Verdict.Skipped, "It needs every step before it.")
        : builder.Prepare(
            "Put the target about 1 m ahead of the robot, and hold any cable clear. Ctrl+C or the button stops it.")
        ? TestChase.Run(robot, _feed)
        : new(TestChase.Check, Verdict.Skipped, "The robot's button starts one.");

    /// <summary>Judges the free heap, and the last exception, from a record at rest.</summary>
    public static Finding Heap(int[] record)
    {
        const int OutOfMemory = 1;
        int free = record[Field.FreeHeapBytes];
        string detail = $"{free:N0} bytes are free.";
        return free == 0 ? new("heap", Verdict.Skipped, "This firmware does not report it.")
            : free < LeastFreeHeapBytes || record[Field.Fault] == OutOfMemory
            ? new("heap", Verdict.Failed, $"{detail} That is too few. Use the runtime that `biotrack flash` pins.")
            : new("heap", Verdict.Ok, detail);
    }

    private static int Median(int[][] records, Func<int[], int> value) =>
        records.Select(value).Order().ElementAt(records.Length / 2);

    /// <summary>Judges the camera from telemetry at rest and two snapshots, or none if it gave no frames.</summary>
    public static Finding Camera(int[][] records, byte[][] pictures)
    {
        if (pictures is not [byte[] picture, byte[] later])
            return new("camera", Verdict.Failed, "No frames. Check its six wires, its lens cap and its model.");

        int frames = records.Count(record => record[Field.HasFrame] != 0);
        double tickS = (records[^1][Field.TimeMs] - records[0][Field.TimeMs]) / 1000.0 / (records.Length - 1);
        double rate = frames / tickS / records.Length;
        byte[] luma = [.. picture.Where((_, at) => at % 2 == 0)];
        string? problem = luma.Max() - luma.Min() < LeastContrast ? "The picture is blank. Is the lens cap on?"
            : picture.SequenceEqual(later) ? "The picture is frozen. Switch the robot off and on."
            : frames < records.Length * 3 / 4 ? "Too many are lost. Shorten its wires."
            : rate < LeastFramesPerSecond ? "That is too slow. A camera is slower in dim light."
            : null;
        string detail = $"{frames} frames in {records.Length} ticks, {rate:F1} a second. {problem}";
        return new("camera", problem is null ? Verdict.Ok : Verdict.Failed, detail.TrimEnd());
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
