using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Core.Estimation.Map;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Navigation;

/// <summary>
/// Turns a mode's wish into a speed and a rate of turn. An order takes a while to act and the motors lag, so it steers
/// from where the robot will be by then.
/// </summary>
internal sealed class HeadingController(RobotSettings settings, StateEstimator estimator)
{
    /// <summary>From an order until the robot has answered it: the command's delay and the motors' lag.</summary>
    private const float LagS = 0.16f;

    /// <summary>The rate of turn for each radian left to turn, and the speed for each free metre ahead.</summary>
    private const float TurnGain = 6, BrakeGain = 6;

    /// <summary>Full speed holds up to the first angle off course, and is gone at the second.</summary>
    private const float SlowsAt = 0.79f, StandsAt = 1.5f;

    /// <summary>It brakes so as to stop at this share of the clearance.</summary>
    private const float GapShare = 0.66f;

    public float SpeedMps, TurnRate;

    public readonly ObstacleAvoidance ObstacleAvoidance = new(estimator.Obstacles);

    private readonly int[] _settings = settings.Values;
    private readonly Odometry _odometry = estimator.Odometry;
    private readonly ObstacleMap _obstacles = estimator.Obstacles;
    private float _x, _y, _heading, _orderedSpeedMps, _orderedTurnRate, _pace = 1;

    /// <param name="orderedTurnRate">What the wheels were last told.</param>
    /// <param name="pace">The share of the usual speeds to drive at.</param>
    public void Begin(float orderedTurnRate, float pace)
    {
        _pace = pace;
        _orderedTurnRate = orderedTurnRate;
        Odometry odometry = _odometry;
        _orderedSpeedMps = Scalar.Min(SpeedMps, odometry.TravelM / odometry.Seconds);
        float share = LagS / odometry.Seconds, runM = odometry.TravelM * share;
        _heading = Angle.Wrap(odometry.Heading + (0.4f * odometry.Turn * share) + (0.6f * orderedTurnRate * LagS));
        _x = odometry.X + (runM * odometry.Cos);
        _y = odometry.Y + (runM * odometry.Sin);
        SpeedMps = TurnRate = 0;
    }

    /// <summary>Turns on the spot. Returns the angle that will be left to turn.</summary>
    public float Face(float heading)
    {
        float error = Angle.Wrap(heading - _heading);
        TurnRate = TurnGain * _pace * error;
        return error;
    }

    /// <summary>A tick of reverse that cancels the motors' lag, for a robot that is to stand from then on.</summary>
    public void Halt()
    {
        const float Jab = -0.4f;
        SpeedMps = Jab * _orderedSpeedMps;
        TurnRate = Jab * _orderedTurnRate;
    }

    /// <param name="side">1 for left, -1 for right.</param>
    public void Spin(int side) => TurnRate = side * _pace * _settings[Setting.TurnLimitDegps] * Angle.Degree;

    /// <summary>Drives along a heading, round whatever is in the way within a length.</summary>
    /// <param name="lead">A further turn, made as far as the way is free.</param>
    public void Head(float heading, float lengthM, float lead) => Drive(heading, lengthM, lead, null);

    /// <summary>Drives round an obstacle: to the left of it for side 1, to the right for -1.</summary>
    public void Skirt(Obstacle obstacle, int side)
    {
        float x = obstacle.X - _x, y = obstacle.Y - _y;
        ObstacleAvoidance.Across = obstacle;
        ObstacleAvoidance.Side = side;
        Drive(Angle.Of(x, y), Scalar.Length(x, y), 0, obstacle);
    }

    private void Drive(float heading, float lengthM, float lead, Obstacle? round)
    {
        float clearanceM = _settings[Setting.ClearanceMm] * 0.001f;
        float topMps = _pace * _settings[Setting.SpeedLimitMmps] * 0.001f;
        ObstacleAvoidance.Lay(_x, _y, heading, lengthM, clearanceM);
        ObstacleAvoidance.Survey(_heading, GapShare * clearanceM, round);
        if (ObstacleAvoidance.StartsInside) _obstacles.ForgetAt(_x, _y);
        float error = Scalar.Abs(Face(heading + ObstacleAvoidance.Nearest(lead)));
        float turningMps = topMps * (StandsAt - error) / (StandsAt - SlowsAt);
        SpeedMps = Scalar.Clamp(Scalar.Min(turningMps, BrakeGain * ObstacleAvoidance.FreeAheadM), 0, topMps);
        TurnRate -= _odometry.Veer * SpeedMps;
    }
}
