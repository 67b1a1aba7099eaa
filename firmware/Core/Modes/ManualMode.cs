using BioTrack.Core.Common;

namespace BioTrack.Core.Modes;

/// <summary>Drives as a person orders, for as long as the orders keep coming.</summary>
internal sealed class ManualMode(RobotState robot, OperatorCommand orders) : ModeController
{
    private readonly RobotState _robot = robot;
    private readonly OperatorCommand _orders = orders;
    private int _leftMs;

    public override ModeEvent Step(NavigationGoal goal)
    {
        if (_orders.Steered) _leftMs = OperatorCommand.SteerTimeoutMs;
        if (_leftMs <= 0) return ModeEvent.None;
        _leftMs -= _robot.ElapsedMs;
        goal.Velocity(_orders.SpeedMmps * 0.001f, _orders.TurnDegps * Angle.Degree);
        return ModeEvent.None;
    }
}
