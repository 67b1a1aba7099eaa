using System.Numerics;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Settings;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>What the robot estimated in one tick. Angles are in radians, and NaN stands for no target.</summary>
/// <param name="TimeS">Since the log began.</param>
/// <param name="Position">By its wheels, from where it was armed.</param>
internal readonly record struct LoggedTick(
    long TimeNs, double TimeS, bool IsNewlyArmed, Complex Position, double Heading, double Bearing, double RangeM);

/// <summary>Ticks whose odometry belongs together: between armings, and between gaps in the log.</summary>
internal sealed class OdometrySegment(List<LoggedTick> ticks)
{
    public List<LoggedTick> Ticks { get; } = ticks;
    public Tracklet Path { get; } = Along(ticks, tick => tick.Position);

    /// <summary>The heading as a unit vector, which interpolates without a jump at 180°.</summary>
    public Tracklet Direction { get; } = Along(ticks, tick => Complex.FromPolarCoordinates(1, tick.Heading));

    private static Tracklet Along(List<LoggedTick> ticks, Func<LoggedTick, Complex> value) =>
        new(0, [.. ticks.Select(tick => tick.TimeS)], [.. ticks.Select(value)]);
}

/// <summary>As much of a log as the scorer needs.</summary>
/// <param name="ArmedS">The start of the first tick in which it was armed, or of the log.</param>
/// <param name="HalfView">Of its camera, in radians.</param>
internal sealed record LoggedRun(string Name, List<OdometrySegment> Segments, double ArmedS, double HalfView)
{
    private const int MaxTicks = 4_000_000;

    public static LoggedRun Read(LogReader log)
    {
        var view = SettingText.All[Setting.FieldOfViewDeg];
        int viewDeg = view.Default;
        var ticks = new List<LoggedTick>();
        bool wasArmed = false;
        foreach (LogEntry entry in log.Entries())
        {
            if (entry is SettingsEntry settings) viewDeg = settings.Values.GetValueOrDefault(view.Name, viewDeg);
            if (entry is not TickEntry { Values: int[] values }) continue;
            if (ticks.Count == MaxTicks)
                throw new InputException($"{log.Name}: at most {MaxTicks:N0} ticks can be scored at once.");

            bool isArmed = values[Field.ArmedBy] != 0, hasTarget = values[Field.HasTarget] != 0;
            ticks.Add(new LoggedTick(
                entry.TimeNs,
                log.SecondsTo(entry),
                (values[Field.Orders] & Orders.Armed) != 0 || (isArmed && !wasArmed),
                new Complex(InUnits(Field.X), InUnits(Field.Y)),
                double.DegreesToRadians(InUnits(Field.Heading)),
                hasTarget ? double.DegreesToRadians(InUnits(Field.Bearing)) : double.NaN,
                hasTarget ? InUnits(Field.Range) : double.NaN));
            wasArmed = isArmed;

            double InUnits(int field) => TickJson.InUnits(field, values[field]);
        }

        if (ticks.Count == 0) throw new InputException($"{log.Name}: holds no ticks of the firmware to score.");
        IEnumerable<OdometrySegment> segments =
            Tracklet.Cut(ticks.OrderBy(tick => tick.TimeNs).DistinctBy(tick => tick.TimeNs), Follows)
            .Select(piece => new OdometrySegment(piece));
        double armedS = Math.Max(0, ticks.Find(tick => tick.IsNewlyArmed).TimeS - Tracklet.StepS);
        return new LoggedRun(log.Name, [.. segments], armedS, double.DegreesToRadians(viewDeg / 2.0));
    }

    private static bool Follows(LoggedTick before, LoggedTick tick) =>
        !tick.IsNewlyArmed && tick.TimeS - before.TimeS <= Tracklet.MaxGapS;
}
