using BioTrack.Core.Common;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Baselines;

/// <summary>
/// The driving that the camera rivals share: a heading from the encoders, steering that allows for the delays, and
/// backing away from whatever stalls the wheels.
/// </summary>
internal sealed class RivalDriver(RobotSpec robot)
{
    private const float TickS = Rig.TickMs / 1000f, TurnGain = 4;
    private const float StalledFraction = 0.15f;
    private const int StalledTicks = 4, ReverseTicks = 3, TurnTicks = 6, PassTicks = 7;

    private readonly float _delayS = (Rig.CommandDelayMs + robot.MotorLagMs) / 1000;
    private int _leftCount, _rightCount, _stalledTicks, _escapeTicks;
    private float _speedMps, _side = 1;

    /// <summary>Radians from the start, not wrapped.</summary>
    public float Heading { get; private set; }

    /// <summary>The heading when the newest frame was taken.</summary>
    public float FrameHeading { get; private set; }

    public void Update(SensorInputs inputs)
    {
        float leftM = (float)(inputs.LeftCount - _leftCount) / robot.CountsPerM;
        float rightM = (float)(inputs.RightCount - _rightCount) / robot.CountsPerM;
        (_leftCount, _rightCount, FrameHeading) = (inputs.LeftCount, inputs.RightCount, Heading);
        Heading += (rightM - leftM) * (1 - robot.Slip) / Chassis.WheelTrackM;
        _speedMps = (leftM + rightM) / 2 / TickS;
    }

    public Duties Toward(float heading)
    {
        float error = heading - Heading - ((Heading - FrameHeading) / TickS * _delayS);
        _side = MathF.CopySign(1, heading - Heading);
        return Drive(robot.TopSpeedMps * Math.Clamp(1.6f - (1.2f * MathF.Abs(error)), 0, 1), TurnGain * error);
    }

    /// <summary>Turns on the spot, to the side where the target last was.</summary>
    public Duties Spin(float turnRate) => Drive(0, _side * turnRate);

    private Duties Drive(float speedMps, float turnRate)
    {
        bool stalled = _escapeTicks == 0 && speedMps > 0 && _speedMps < StalledFraction * speedMps;
        _stalledTicks = stalled ? _stalledTicks + 1 : 0;
        if (_stalledTicks >= StalledTicks) _escapeTicks = ReverseTicks + TurnTicks + PassTicks;
        if (_escapeTicks == 0) return MotorMixer.For(robot, speedMps, turnRate);
        return --_escapeTicks switch
        {
            >= TurnTicks + PassTicks => MotorMixer.For(robot, -robot.TopSpeedMps, 0),
            >= PassTicks => MotorMixer.For(robot, 0, float.MaxValue),
            _ => MotorMixer.For(robot, robot.TopSpeedMps, 0),
        };
    }
}
