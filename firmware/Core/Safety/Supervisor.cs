using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Safety;

/// <summary>Has the last word on the motors. Once it has disarmed the robot, only a new order arms it.</summary>
internal sealed class Supervisor(RobotSettings settings)
{
    /// <summary>One lost frame is bridged. At the second the robot waits, armed, for the camera to come back.</summary>
    private const int BlindPauseMs = 150;

    /// <summary>Starting motors pull the voltage down for a moment, so one low reading is let pass.</summary>
    private const int LowReadingsToStop = 2;

    private readonly int[] _settings = settings.Values;
    private int _blindMs, _lowReadings;

    public ArmedBy ArmedBy { get; private set; }

    /// <summary><see cref="StopReason.None"/> exactly when the motors may run.</summary>
    public StopReason Reason { get; private set; } = StopReason.Boot;

    public void Arm(ArmedBy by)
    {
        ArmedBy = by;
        Reason = StopReason.None;
        _blindMs = _lowReadings = 0;
    }

    public void Disarm(StopReason reason)
    {
        ArmedBy = ArmedBy.Nobody;
        Reason = reason;
    }

    /// <param name="needsCamera">False while a person steers.</param>
    public void Check(SensorInputs senses, int elapsedMs, int stalledMs, bool needsCamera)
    {
        if (ArmedBy == ArmedBy.Nobody) return;
        int[] limits = _settings;
        _blindMs = senses.HasFrame || !needsCamera ? 0 : _blindMs + elapsedMs;
        _lowReadings = senses.BatteryMillivolts < limits[Setting.LowBatteryMillivolts] ? _lowReadings + 1 : 0;

        if (_lowReadings >= LowReadingsToStop) Disarm(StopReason.LowBattery);
        else if (_blindMs >= limits[Setting.CameraTimeoutMs]) Disarm(StopReason.StaleCamera);
        else if (stalledMs >= limits[Setting.StallTimeoutMs]) Disarm(StopReason.Stall);
        else Reason = _blindMs >= BlindPauseMs ? StopReason.StaleCamera : StopReason.None;
    }
}
