using BioTrack.Core.Common;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Baselines;

/// <summary>
/// The driving that the camera rivals share: a heading from the encoders, steering that allows for the delays, and
/// backing away from whatever stalls the wheels. It knows the motors' true constants.
/// </summary>
internal sealed class RivalDriver(Scenario scenario)
{
    // A search turns no faster than this, nor than would smear the picture by the second figure.
    private const float SpinRate = 1.8f, MostSpinBlur = 0.04f;

    private const float StalledFraction = 0.15f;
    private const int StalledMs = 400, ReverseMs = 300, TurnMs = 600, PassMs = 700;

    private readonly RobotSpec _robot = scenario.Robot;
    private readonly float _delayS = (Rig.CommandDelayMs + scenario.Robot.MotorLagMs) / 1000;
    private int _leftCount, _rightCount, _timeMs, _intervalMs, _stalledMs, _escapeEndsMs;
    private float _speedMps, _side = 1;

    /// <summary>Radians a second.</summary>
    public float SearchRate { get; } = MathF.Min(SpinRate, MostSpinBlur * 1000 / scenario.Camera.ExposureMs);

    /// <summary>Radians from the start, not wrapped.</summary>
    public float Heading { get; private set; }

    /// <summary>Radians a second, over the last tick.</summary>
    public float TurnRate { get; private set; }

    /// <summary>Whether neither encoder moved by more than a count in the last tick.</summary>
    public bool IsStill { get; private set; }

    public RivalFrame Frame { get; private set; }

    public void Update(SensorInputs inputs)
    {
        (int left, int right) = (inputs.LeftCount - _leftCount, inputs.RightCount - _rightCount);
        _intervalMs = Math.Max(1, inputs.TimeMs - _timeMs);
        (_leftCount, _rightCount, _timeMs) = (inputs.LeftCount, inputs.RightCount, inputs.TimeMs);
        float turn = (right - left) * (1 - _robot.Slip) / _robot.CountsPerM / Chassis.WheelTrackM;
        (Heading, TurnRate) = (Heading + turn, turn * 1000 / _intervalMs);
        _speedMps = (left + right) / 2f / _robot.CountsPerM * 1000 / _intervalMs;
        IsStill = Math.Max(Math.Abs(left), Math.Abs(right)) <= 1;
        Frame =
            new RivalFrame(inputs.Frame, _timeMs - inputs.FrameAgeMs, Heading - (TurnRate * inputs.FrameAgeMs / 1000));
    }

    public Duties Toward(float heading)
    {
        float error = ErrorTo(heading);
        _side = MathF.CopySign(1, heading - Heading);
        return Drive(_robot.TopSpeedMps * MotorMixer.SpeedFraction(error), TurnGain() * error);
    }

    /// <summary>Turns on the spot to a heading.</summary>
    public Duties Face(float heading) => Drive(0, TurnGain() * ErrorTo(heading));

    /// <summary>Turns on the spot, to the side where the target last was.</summary>
    public Duties Spin() => Drive(0, _side * SearchRate);

    private float TurnGain() => MotorMixer.TurnGain(4, _intervalMs);

    private float ErrorTo(float heading) => heading - Heading - (TurnRate * _delayS);

    private Duties Drive(float speedMps, float turnRate)
    {
        bool stalled = _timeMs >= _escapeEndsMs && speedMps > 0 && _speedMps < StalledFraction * speedMps;
        _stalledMs = stalled ? _stalledMs + Math.Min(_intervalMs, Rig.TickMs) : 0;
        if (_stalledMs >= StalledMs) _escapeEndsMs = _timeMs + ReverseMs + TurnMs + PassMs;
        return (_escapeEndsMs - _timeMs) switch
        {
            <= 0 => MotorMixer.For(_robot, speedMps, turnRate),
            <= PassMs => MotorMixer.For(_robot, _robot.TopSpeedMps, 0),
            <= PassMs + TurnMs => MotorMixer.For(_robot, 0, float.MaxValue),
            _ => MotorMixer.For(_robot, -_robot.TopSpeedMps, 0),
        };
    }
}
