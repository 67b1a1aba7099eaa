using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Settings;

namespace BioTrack.Sim.Tests.Viewer;

/// <summary>A log that a test writes tick by tick, so that what a page must show hangs on no firmware.</summary>
internal sealed class ScriptedLog : IDisposable
{
    private const int TickMs = 100;

    private readonly TempFolder _folder = new();
    private readonly List<LogEntry> _entries = [SettingsEntry.Of(SettingText.All.Select(setting => setting.Default))];
    private readonly int[] _values = new int[Field.Count];
    private int _ticks;

    public ScriptedLog() => Set((Field.ArmedBy, (int)ArmedBy.Host), (Field.BatteryMillivolts, 7400));

    public static byte[] GreyFrame => [.. Enumerable.Repeat((byte)128, FrameFormat.Bytes)];

    /// <summary>How many fields the robot's firmware has.</summary>
    public int FieldCount { get; init; } = Field.Count;

    /// <summary>The values, in the fields' units, hold until they are set again.</summary>
    public ScriptedLog Set(params (int Field, double Value)[] fields)
    {
        foreach ((int field, double value) in fields)
            _values[field] = (int)Math.Round(value * TickJson.Fields[field].Divisor);
        return this;
    }

    public ScriptedLog In(Mode mode) => Set((Field.Mode, (int)mode));

    /// <summary>At the time of the next tick.</summary>
    public ScriptedLog Add(LogEntry entry)
    {
        _entries.Add(entry with { TimeNs = _ticks * TickMs * LogEntry.NsPerMs });
        return this;
    }

    /// <param name="beside">Entries to add with each of the ticks.</param>
    public ScriptedLog Tick(int count = 1, params LogEntry[] beside)
    {
        for (; count > 0; count--, _ticks++)
        {
            foreach (LogEntry entry in beside) Add(entry);
            _values[Field.TimeMs] = _ticks * TickMs;
            Add(new TickEntry(_ticks, [.. _values]).WithOnly(field => field < FieldCount));
        }

        return this;
    }

    /// <returns>The log's path.</returns>
    public string Write()
    {
        using var log = LogWriter.Create(_folder["run.mcap"], new LogHeader("record", "scripted", "1.0.0"));
        _entries.ForEach(log.Write);
        return _folder["run.mcap"];
    }

    /// <returns>The report's path.</returns>
    public string Report()
    {
        CommandRun run = CommandRun.Of("report", Write());
        Assert.True(run.ExitCode == 0, run.Error);
        return _folder["run.html"];
    }

    public void Dispose() => _folder.Dispose();
}
