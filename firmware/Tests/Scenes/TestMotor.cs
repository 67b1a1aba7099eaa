using BioTrack.Core.Settings;

namespace BioTrack.Firmware.Tests.Scenes;

/// <summary>A motor with a dead band and a first-order lag, whose orders act once the tick's work is done.</summary>
internal sealed class TestMotor(TestSetup setup)
{
    public const int StepMs = 5;
    private const int DelayMs = 80;

    private readonly Queue<(int AtMs, int Duty)> _orders = [];
    private int _nowMs, _duty;
    private double _counts;

    /// <summary>Its speed at full duty over the one that the settings promise.</summary>
    public float Gain { get; set; } = 1;
    public int ExtraDeadBandPermille { get; set; }
    public int LagMs { get; set; } = 80;
    public float SpeedMps { get; private set; }

    public void Order(int duty) => _orders.Enqueue((_nowMs + DelayMs, duty));

    /// <summary>Lets <see cref="StepMs"/> pass.</summary>
    public void Accelerate()
    {
        while (_orders.TryPeek(out var next) && next.AtMs <= _nowMs) _duty = _orders.Dequeue().Duty;
        _nowMs += StepMs;
        int deadBand = setup[Setting.DeadBandPermille] + ExtraDeadBandPermille;
        float steadyMps = Math.Sign(_duty) * Math.Max(Math.Abs(_duty) - deadBand, 0)
            * Gain * setup[Setting.FullSpeedMmps] * 0.001f / (1000 - deadBand);
        SpeedMps += (steadyMps - SpeedMps) * StepMs / (LagMs + (StepMs / 2f));
    }

    /// <summary>Turns the wheel through that step, and returns the encoder's new counts.</summary>
    public int Turn(bool blocked)
    {
        if (blocked) SpeedMps = 0;
        _counts += SpeedMps * StepMs * 0.001 * setup[Setting.CountsPerMetre];
        int whole = (int)_counts;
        _counts -= whole;
        return whole;
    }
}
