using BioTrack.Core.Estimation;
using BioTrack.Core.Maths;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Behaviour;

/// <summary>
/// Turns a mode's wish into a speed and a rate of turn. An order takes a while to act and the motors lag, so it steers
/// from where the robot will be by then.
/// </summary>
internal sealed class Pilot(RobotSettings settings, Beliefs beliefs)
{
    private const float LagS = 0.16f, TurnGain = 5, BrakeGain = 3.5f, LookAheadM = 1.1f;

    public float SpeedMps, TurnRate;

    public readonly Detour Detour = new(beliefs.Obstacles);

    private readonly int[] _settings = settings.Values;
    private readonly Odometry _odometry = beliefs.Odometry;
    private float _x, _y, _heading, _pace = 1;

    /// <param name="orderedTurnRate">What the wheels were last told.</param>
    /// <param name="pace">The share of the usual speeds to drive at.</param>
    public void Begin(float orderedTurnRate, float pace)
    {
        _pace = pace;
        Odometry odometry = _odometry;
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

    /// <param name="side">1 for left, -1 for right.</param>
    public void Spin(int side) => TurnRate = side * _pace * _settings[Setting.TurnLimitDegps] * Angle.Degree;

    /// <summary>Drives toward a place, round whatever is in the way.</summary>
    /// <param name="shortM">What lies within this of the place is not in the way.</param>
    public void Approach(float x, float y, float shortM)
    {
        x -= _x;
        y -= _y;
        Head(Angle.Of(x, y), Scalar.Length(x, y) - shortM);
    }

    /// <summary>Drives along a heading, round whatever is in the way within reach.</summary>
    public void Head(float heading, float reachM)
    {
        Survey(heading, Scalar.Clamp(reachM, 0.2f, LookAheadM), _settings[Setting.ClearanceMm] * 0.001f);
        Drive(heading + Detour.Around(0));
    }

    /// <summary>Drives past a point of an obstacle, on one side of it.</summary>
    public void Skirt(float x, float y, int side, float clearanceShare)
    {
        x -= _x;
        y -= _y;
        float heading = Angle.Of(x, y), distanceM = Scalar.Length(x, y);
        float clearanceM = clearanceShare * _settings[Setting.ClearanceMm] * 0.001f;
        Survey(heading, Scalar.Min(distanceM + 0.35f, LookAheadM), clearanceM);
        Detour.Block(distanceM, clearanceM);
        Drive(heading + Detour.Around(side));
    }

    private void Survey(float heading, float reachM, float clearanceM) =>
        Detour.Survey(_x, _y, Angle.Cos(_heading), Angle.Sin(_heading), heading, reachM, clearanceM);

    private void Drive(float heading)
    {
        float error = Scalar.Abs(Face(heading)), top = _pace * _settings[Setting.SpeedLimitMmps] * 0.001f;
        SpeedMps = Scalar.Clamp(Scalar.Min(top * (1.5f - (1.4f * error)), BrakeGain * Detour.FreeAheadM), 0, top);
    }
}
