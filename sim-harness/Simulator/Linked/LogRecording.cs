using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Settings;

namespace BioTrack.Simulator.Linked;

/// <summary>
/// The frames of a log. Where it holds the ticks that were given them, their encoders, battery and times are played
/// too, so the same firmware repeats the logged run exactly. Snapshots and a baseline's frames play as a video does.
/// </summary>
internal sealed class LogRecording : IRecording
{
    private readonly LogReader _log;
    private readonly double? _framesPerSecond;

    /// <param name="framesPerSecond">Plays the frames as a video of this rate, whatever else the log holds.</param>
    public LogRecording(string path, double? framesPerSecond)
    {
        (_log, _framesPerSecond) = (LogReader.Open(path), framesPerSecond);
        try
        {
            HasEncoders = LoggedFrames.Read(_log).First().Tick is not null && framesPerSecond is null;
            LogEntry[] opening = [.. _log.Entries().TakeWhile(entry => entry is not TickEntry and not ImageEntry)];
            Advisors = opening.OfType<AdvisorsEntry>().LastOrDefault()?.Data;
            IReadOnlyDictionary<string, int>? logged = opening.OfType<SettingsEntry>().LastOrDefault()?.Values;
            foreach ((int setting, SettingInfo info) in SettingText.All.Index())
                if (logged is not null && logged.TryGetValue(info.Name, out int value)) Settings.TrySet(setting, value);
        }
        catch
        {
            _log.Dispose();
            throw;
        }
    }

    public RobotSettings Settings { get; } = new();

    public byte[]? Advisors { get; }

    public bool HasEncoders { get; }

    public IEnumerable<string> Warnings => _log.Warning is { } warning ? [$"{_log.Name}: {warning}"] : [];

    public IEnumerable<RecordedTick> Ticks(Action<double> progress)
    {
        _log.Progress = progress;
        (double, Func<byte[]>?) Timed(LoggedFrame frame, int number) =>
            (number / _framesPerSecond ?? frame.TimeS, () => frame.Yuyv);
        return HasEncoders
            ? LoggedTicks()
            : StillEncoders.Ticks(
                LoggedFrames.Read(_log).Select(Timed), 1 / (_framesPerSecond ?? StillEncoders.UsualFramesPerSecond));
    }

    public void Dispose() => _log.Dispose();

    private IEnumerable<RecordedTick> LoggedTicks()
    {
        FrameEntry? frame = null;
        var inputs = new SensorInputs();
        foreach (LogEntry entry in _log.Entries())
        {
            frame = entry as FrameEntry ?? frame;
            if (entry is not TickEntry { Values: var logged } tick) continue;
            (inputs.TimeMs, inputs.LastTickMs) = (logged[Field.TimeMs], logged[Field.LastTickMs]);
            (inputs.LeftCount, inputs.RightCount) = (logged[Field.LeftCount], logged[Field.RightCount]);
            (inputs.BatteryMillivolts, inputs.FrameAgeMs) = (logged[Field.BatteryMillivolts], logged[Field.FrameAgeMs]);
            inputs.HasFrame = frame?.TimeNs == tick.TimeNs;
            inputs.Frame = frame?.Data ?? inputs.Frame;
            yield return new RecordedTick(inputs, tick);
        }
    }
}
