using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Safety;

/// <summary>Has the last word on the motors. Once it has disarmed the robot, only a new order arms it.</summary>
internal sealed class Supervisor(RobotSettings settings)
{
    /// <summary>
    /// With no frame for this long the robot waits, armed. At 10 frames/s that bridges one lost frame.
    /// </summary>
    private const int BlindPauseMs = 150;

    /// <summary>Ticks may come faster than frames. A gap up to this is waited out after two gaps in a row.</summary>
    private const int SlowestCameraMs = 250;

    /// <summary>Starting motors pull the voltage down for a moment, so one low reading is let pass.</summary>
    private const int LowReadingsToStop = 2;

    private readonly int[] _settings = settings.Values;
    private int _blindMs, _lastGapMs, _usualGapMs, _lowReadings;
    private bool _linkHoldsMotors;

    public ArmedBy ArmedBy { get; private set; }

    /// <summary><see cref="StopReason.None"/> exactly when the robot may drive.</summary>
    public StopReason Reason { get; private set; } = StopReason.Boot;

    /// <summary>Whether the real motors may run. In lockstep the robot may be driving simulated ones only.</summary>
    public bool MotorsEnabled => Reason == StopReason.None && !_linkHoldsMotors;

    public void Arm(ArmedBy by)
    {
        ArmedBy = by;
        Reason = StopReason.None;
        _blindMs = _lastGapMs = _usualGapMs = _lowReadings = 0;
    }

    public void Disarm(StopReason reason)
    {
        ArmedBy = ArmedBy.Nobody;
        Reason = reason;
    }

    /// <summary>The rules of each tick, the gravest first.</summary>
    /// <param name="needsCamera">False while a person steers.</param>
    public void Check(SensorInputs inputs, int elapsedMs, int stalledMs, bool needsCamera)
    {
        if (ArmedBy == ArmedBy.Nobody) return;
        int[] limits = _settings;
        if (inputs.HasFrame) NoteGap();
        _blindMs = inputs.HasFrame || !needsCamera ? 0 : _blindMs + elapsedMs;
        _lowReadings = inputs.BatteryMillivolts < limits[Setting.LowBatteryMillivolts] ? _lowReadings + 1 : 0;

        if (_lowReadings >= LowReadingsToStop) Disarm(StopReason.LowBattery);
        else if (_blindMs >= limits[Setting.CameraTimeoutMs]) Disarm(StopReason.StaleCamera);
        else if (stalledMs >= limits[Setting.StallTimeoutMs]) Disarm(StopReason.Stall);
        else if (_blindMs >= BlindPauseMs && _blindMs > _usualGapMs) Reason = StopReason.StaleCamera;
        else Reason = StopReason.None;
    }

    /// <summary>The link's rules, which also hold between ticks. True if they have just disarmed the robot.</summary>
    public bool CheckLink(LinkStatus link)
    {
        bool silent = link.SilentMs > _settings[Setting.LinkTimeoutMs];

        // Lockstep runs on the host's time, so silence holds the real motors and leaves the run as it is.
        _linkHoldsMotors = link.Lockstep && (silent || !link.LockstepDrivesMotors);
        if (!silent || link.Lockstep || ArmedBy != ArmedBy.Host) return false;
        Disarm(StopReason.LinkLost);
        return true;
    }

    private void NoteGap()
    {
        int gapMs = _blindMs <= SlowestCameraMs ? _blindMs : 0;

        // Frames and ticks are out of step, so long and short gaps may alternate.
        _usualGapMs = gapMs == 0 || _lastGapMs == 0 ? 0 : gapMs > _lastGapMs ? gapMs : _lastGapMs;
        _lastGapMs = gapMs;
    }
}
