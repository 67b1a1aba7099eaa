using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;

namespace BioTrack.HostLink.Logs.Replay;

/// <summary>
/// A second robot that is given what a log says the first was given. It can join only where the first was armed,
/// since that clears all that a log does not hold; after lost ticks it waits for the next arming.
/// </summary>
/// <param name="overrides">Settings that hold whatever the log says, each named once.</param>
/// <param name="useFrames">False runs from the logged measurements even where there are frames.</param>
internal sealed class Replayer(IReadOnlyList<(int Setting, int Value)> overrides, bool useFrames = true)
{
    private readonly SensorInputs _inputs = new();
    private readonly bool _useFrames = useFrames;
    private FrameEntry? _frame;
    private long? _nextNumber;

    public Robot Robot { get; } = new(new RobotSettings());

    /// <summary>Whether the last tick ran vision, or took the measurements as logged.</summary>
    public bool RanVision { get; private set; } = useFrames;

    /// <summary>
    /// Settings that the log lacks, or whose logged value this firmware refuses. They keep their defaults.
    /// </summary>
    public SortedSet<int> DefaultedSettings { get; } = [];

    public bool RefusedAdvisors { get; private set; }

    /// <summary>Takes entries in the log's order. True if this one was a tick and has been run.</summary>
    public bool Add(LogEntry entry)
    {
        switch (entry)
        {
            case SettingsEntry settings:
                Apply(settings);
                break;
            case AdvisorsEntry advisors:
                RefusedAdvisors |= !Robot.Dea.Import(advisors.Data, 0, advisors.Data.Length);
                break;
            case FrameEntry frame when _useFrames:
                _frame = frame;
                break;
            case TickEntry tick:
                bool follows = tick.Number == _nextNumber || (tick.Values[Field.Orders] & Orders.Armed) != 0;
                _nextNumber = follows ? tick.Number + 1 : null;
                if (follows) Run(tick);
                return follows;
        }

        return false;
    }

    /// <summary>The fields in which the tick just run differs from the logged one. Timings never count.</summary>
    public IEnumerable<int> Differences(TickEntry logged) => Enumerable.Range(0, Field.Count)
        .Where(field => logged.Has(field) && TickJson.Fields[field].Kind != FieldKind.Timing)
        .Where(field => logged.Values[field] != Robot.Telemetry.Values[field]);

    private void Apply(SettingsEntry settings)
    {
        // Setting an overridden value there and back would restart vision, as any change of a setting does.
        foreach (int setting in Enumerable.Range(0, Setting.Count).Except(overrides.Select(change => change.Setting)))
        {
            bool taken = settings.ValueOf(setting) is { } value && Robot.Settings.TrySet(setting, value);
            if (!taken) DefaultedSettings.Add(setting);
        }
    }

    private void Run(TickEntry tick)
    {
        foreach ((int setting, int value) in overrides) Robot.Settings.TrySet(setting, value);
        int[] logged = EarlierMeasurements.Completed(tick, Robot.Settings.Values);
        ApplyCommands(logged);

        (_inputs.TimeMs, _inputs.LeftCount, _inputs.RightCount) =
            (logged[Field.TimeMs], logged[Field.LeftCount], logged[Field.RightCount]);
        (_inputs.BatteryMillivolts, _inputs.LastTickMs) = (logged[Field.BatteryMillivolts], logged[Field.LastTickMs]);
        (_inputs.HasFrame, _inputs.FrameAgeMs) = (logged[Field.HasFrame] != 0, logged[Field.FrameAgeMs]);
        if (_inputs.HasFrame) RanVision = _frame?.TimeNs == tick.TimeNs;
        if (_inputs.HasFrame && RanVision) _frame!.Data.CopyTo(_inputs.Frame, 0);
        Robot.Tick(_inputs, RanVision ? null : MeasurementFields.Read(logged));
    }

    private void ApplyCommands(int[] logged)
    {
        // A robot that was armed and disarmed within one tick no longer says by whom, and it makes no difference.
        int orders = logged[Field.Orders];
        if ((orders & Orders.Armed) != 0)
            Robot.Arm((ArmedBy)logged[Field.ArmedBy] == ArmedBy.Button ? ArmedBy.Button : ArmedBy.Host);
        if ((orders & Orders.Steered) != 0) Robot.Steer(logged[Field.ManualSpeedMmps], logged[Field.ManualTurnDegps]);
        if ((orders & Orders.Stopped) != 0) Robot.Stop((StopReason)logged[Field.StopReason]);
    }
}
