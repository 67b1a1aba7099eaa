using BioTrack.Core.Common;

namespace BioTrack.Core.Modes;

/// <summary>Goes round an obstacle, corner by corner, until it has seen the far side.</summary>
internal sealed class EncircleMode(StateEstimate state, OccluderSelector occluders) : ModeController
{
    /// <summary>The robot is at the obstacle from this distance to its corner on.</summary>
    public const float ArrivedM = 0.4f;

    /// <summary>The turn round it that brings the whole far side into view.</summary>
    private const float FarSideTurn = 3.6f;

    /// <summary>An obstacle that is longer than this is a wall.</summary>
    private const float LongestM = 2;

    /// <summary>The way to the first corner may be this many times as long as it looked.</summary>
    private const float ApproachMargin = 1.1f;

    /// <summary>
    /// It gives up on a corner that has not shown for this long, while it drove more than this a tick.
    /// </summary>
    private const float FadedMs = 450, MovingM = 0.02f;

    private const int TimeoutMs = 8000;

    private readonly RobotState _robot = state.Robot;
    private readonly OccluderSelector _occluders = occluders;
    private float _turned, _travelM, _approachLeftM;
    private int _elapsedMs, _unseenMs;

    public override void Enter(Mode from)
    {
        _turned = _travelM = _elapsedMs = _unseenMs = 0;
        _approachLeftM = ApproachMargin * _occluders.DistanceM;
    }

    public override ModeEvent Step(NavigationGoal goal)
    {
        _occluders.GoRound(goal);
        _elapsedMs += _robot.ElapsedMs;
        if (_travelM > 0 || _occluders.DistanceM < ArrivedM)
        {
            _travelM += Scalar.Abs(_robot.TravelM);
            _turned = Scalar.Max(_turned - (_occluders.Side * _robot.Turn), 0);
        }
        else
        {
            // A corner that recedes or fades as the robot nears it was a pattern on a wall.
            _approachLeftM -= _robot.TravelM;
            _unseenMs = _occluders.IsInSight || _robot.TravelM < MovingM ? 0 : _unseenMs + _robot.ElapsedMs;
            if (_approachLeftM < 0 || _unseenMs > FadedMs) return ModeEvent.Finished;
        }

        bool isRound = _turned >= FarSideTurn || _travelM >= LongestM;
        return isRound || _elapsedMs >= TimeoutMs ? ModeEvent.Finished : ModeEvent.None;
    }
}
