using System.Numerics;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Settings;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>What the robot believed in one tick. Angles are in radians, and NaN stands for no target.</summary>
/// <param name="TimeS">Since the log began.</param>
/// <param name="Place">By its wheels, from where it was armed.</param>
internal readonly record struct Belief(
    long TimeNs, double TimeS, bool IsNewlyArmed, Complex Place, double Heading, double Bearing, double RangeM);

/// <summary>Ticks whose odometry belongs together: between armings, and between gaps in the log.</summary>
internal sealed class Stint(List<Belief> beliefs)
{
    public List<Belief> Beliefs { get; } = beliefs;
    public Trail Path { get; } = Along(beliefs, belief => belief.Place);

    /// <summary>The heading as a unit vector, which interpolates without a jump at 180°.</summary>
    public Trail Facing { get; } = Along(beliefs, belief => Complex.FromPolarCoordinates(1, belief.Heading));

    private static Trail Along(List<Belief> beliefs, Func<Belief, Complex> value) =>
        new(0, [.. beliefs.Select(belief => belief.TimeS)], [.. beliefs.Select(value)]);
}

/// <summary>As much of a log as the referee needs.</summary>
/// <param name="ArmedS">The start of the first tick in which it was armed, or of the log.</param>
/// <param name="HalfView">Of its camera, in radians.</param>
internal sealed record RobotRun(string Name, List<Stint> Stints, double ArmedS, double HalfView)
{
    private const int MaxTicks = 4_000_000;

    public static RobotRun Read(LogReader log)
    {
        var view = SettingText.All[Setting.FieldOfViewDeg];
        int viewDeg = view.Default;
        var beliefs = new List<Belief>();
        bool wasArmed = false;
        foreach (LogEntry entry in log.Entries())
        {
            if (entry is SettingsEntry settings) viewDeg = settings.Values.GetValueOrDefault(view.Name, viewDeg);
            if (entry is not TickEntry { Values: int[] values }) continue;
            if (beliefs.Count == MaxTicks)
                throw new InputException($"{log.Name}: at most {MaxTicks:N0} ticks can be scored at once.");

            bool isArmed = values[Field.ArmedBy] != 0, hasTarget = values[Field.HasTarget] != 0;
            beliefs.Add(new Belief(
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

        if (beliefs.Count == 0) throw new InputException($"{log.Name}: holds no ticks of the firmware to score.");
        IEnumerable<Stint> stints =
            Trail.Cut(beliefs.OrderBy(belief => belief.TimeNs).DistinctBy(belief => belief.TimeNs), Follows)
            .Select(piece => new Stint(piece));
        double armedS = Math.Max(0, beliefs.Find(belief => belief.IsNewlyArmed).TimeS - Trail.StepS);
        return new RobotRun(log.Name, [.. stints], armedS, double.DegreesToRadians(viewDeg / 2.0));
    }

    private static bool Follows(Belief before, Belief belief) =>
        !belief.IsNewlyArmed && belief.TimeS - before.TimeS <= Trail.MaxGapS;
}
