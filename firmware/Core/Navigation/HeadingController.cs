using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Navigation;

/// <summary>
/// From a <see cref="NavigationGoal"/> to a speed and a rate of turn. An order takes a while to act and the motors lag,
/// so it steers from where the robot would come to rest. From there, each order adds just its own rate times the tick.
/// </summary>
internal sealed class HeadingController(RobotSettings settings, StateEstimate state)
{
    /// <summary>
    /// An error is turned away within the next tick and this much more, which leaves a margin for noise.
    /// </summary>
    private const float TurnMarginS = 0.06f;

    /// <summary>
    /// The speed lets the robot stop within the free way, if it reacts within the next tick and this.
    /// </summary>
    private const float StopMarginS = 0.12f;

    /// <summary>Full speed holds up to the first angle off course, and is gone at the second.</summary>
    private const float SlowsAt = 0.7f, StandsAt = 1.3f;

    /// <summary>
    /// Among obstacles the same angles are smaller, since the robot must see where it is about to drive.
    /// </summary>
    private const float DetourSlowsAt = 0.3f, DetourStandsAt = 0.9f;

    /// <summary>A brake takes back this fraction of the way that the lag would add.</summary>
    private const float BrakeFraction = 0.5f;

    /// <summary>While this much way is free, a detour turns no further than keeps the target in view.</summary>
    private const float FreeWayM = 0.1f, InViewTurn = 0.45f;

    /// <summary>A target unseen for longer than this is no reason to hurry past obstacles.</summary>
    private const float RecentlySeenMs = 1500;

    /// <summary>A turn brings unseen floor ahead, so it costs this fraction of the speed for each radian.</summary>
    private const float SlowingPerRadian = 1.6f, SlowestTurningMps = 0.1f;

    public readonly MotionCommand Output = new();

    private readonly int[] _settings = settings.Values;
    private readonly RobotState _robot = state.Robot;
    private readonly ObstacleState _obstacles = state.Obstacles;
    private readonly TargetState _target = state.Target;
    private readonly DriveState _drive = state.Drive;
    private readonly ObstacleAvoidance _avoidance = new(state.Obstacles);

    public void Reset() => _avoidance.Reset();

    /// <param name="speedFactor">The fraction of the usual speeds to drive at.</param>
    public void Update(NavigationGoal goal, float speedFactor)
    {
        MotionCommand command = Output;
        command.SpeedMps = command.TurnRate = 0;
        switch (goal.Kind)
        {
            case GoalKind.Drive:
                Drive(goal, speedFactor);
                return;
            case GoalKind.Face:
                command.TurnRate = ErrorTo(goal.Heading) / (_robot.UsualSeconds + TurnMarginS);
                break;
            case GoalKind.Brake:
                float back = -BrakeFraction * _drive.LagS / _robot.UsualSeconds;
                command.SpeedMps = back * _drive.SpeedMps;
                command.TurnRate = back * _drive.TurnRate;
                break;
            case GoalKind.Velocity:
                command.SpeedMps = goal.SpeedMps;
                command.TurnRate = goal.TurnRate;
                break;
        }

        _avoidance.Reset();
    }

    private float ErrorTo(float heading) => Angle.Wrap(heading - _robot.Heading - _drive.CoastTurn);

    private void Drive(NavigationGoal goal, float speedFactor)
    {
        RobotState robot = _robot;
        float coastM = _drive.CoastM, coastTurn = _drive.CoastTurn, asideM = 0.5f * coastM * coastTurn;
        float x = robot.X + (coastM * robot.Cos) - (asideM * robot.Sin),
            y = robot.Y + (coastM * robot.Sin) + (asideM * robot.Cos);
        _avoidance.Survey(x, y, Angle.Wrap(robot.Heading + coastTurn), goal, _settings[Setting.ClearanceMm] * 0.001f);
        float turn = _avoidance.ChooseTurn(goal);
        bool keepsInView = _target.InView && goal.Side == 0 && _avoidance.FreeAheadM > FreeWayM;
        if (keepsInView) turn = Scalar.Clamp(turn, -InViewTurn, InViewTurn);
        float error = ErrorTo(goal.Heading + turn);

        // Obstacles without the taught colour are ranged only when near.
        bool obstaclesShowLate = !_obstacles.TaughtAbout;
        bool exploring = obstaclesShowLate && (!_target.Exists || _target.UnseenMs > RecentlySeenMs);
        bool careful = exploring || (obstaclesShowLate && (_avoidance.IsDetouring || goal.Side != 0));
        float slowsAt = careful ? DetourSlowsAt : SlowsAt, standsAt = careful ? DetourStandsAt : StandsAt;
        float topMps = speedFactor * _settings[Setting.SpeedLimitMmps] * 0.001f;
        float turningMps = topMps * (standsAt - Scalar.Abs(error)) / (standsAt - slowsAt);
        if (exploring && !_target.InView)
        {
            float turnAhead = Scalar.Abs(_drive.TurnRate) * (robot.UsualSeconds + StopMarginS);
            float safeMps = Scalar.Max(topMps * (1 - (SlowingPerRadian * turnAhead)), SlowestTurningMps);
            turningMps = Scalar.Min(turningMps, safeMps);
        }

        float stoppingMps = _avoidance.FreeAheadM / (robot.UsualSeconds + StopMarginS);
        float speedMps = Scalar.Clamp(Scalar.Min(Scalar.Min(turningMps, stoppingMps), goal.SpeedMps), 0, topMps);
        Output.SpeedMps = speedMps;
        Output.TurnRate = (error / (robot.UsualSeconds + TurnMarginS)) - (robot.DriftPerM * speedMps)
            + (_avoidance.IsDetouring ? 0 : goal.TurnRate);
    }
}
