using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>Turn, then look: ESTMD sees motion best from a robot that stands.</summary>
internal sealed class StopAndStareScan(RobotSettings settings, StateEstimate state)
{
    /// <summary>The turn ends when the robot would come to rest within this angle of its heading.</summary>
    private const float NearEnough = 0.15f;

    /// <summary>
    /// The turn need not be exact, so it aims this many times as far, which keeps it at its full rate.
    /// </summary>
    private const float Overdrive = 2.5f;

    /// <summary>From the order to brake until a frame shows the robot at rest, besides the motors' lag.</summary>
    private const int SettleMs = 120;

    /// <summary>ESTMD needs this many frames to answer, however slowly they come.</summary>
    private const int LeastFrames = 4;

    /// <summary>A response earns this many more frames, for the fovea to inspect it or ESTMD to repeat it.</summary>
    private const int FramesPerCue = 4, MostCues = 3;

    /// <summary>A robot that has moved less than this in a tick, in metres and radians together, is at rest.</summary>
    private const float AtRest = 0.005f;

    private readonly int[] _settings = settings.Values;
    private readonly StateEstimate _state = state;
    private float _heading;
    private int _leftMs, _looks, _cues;
    private bool _staring;

    public bool IsStaring => _staring;

    private int FrameMs => (int)(1000 * _state.Robot.UsualSeconds);

    /// <param name="looks">How many times the usual while to watch for.</param>
    public void Begin(float heading, int looks)
    {
        _heading = heading;
        _looks = looks;
        _staring = false;
    }

    public void NoteMotion()
    {
        if (_cues++ < MostCues && _leftMs < (FramesPerCue + 1) * FrameMs) _leftMs = (FramesPerCue + 1) * FrameMs;
    }

    /// <summary>False once this direction has shown nothing.</summary>
    public bool Step(NavigationGoal goal)
    {
        RobotState robot = _state.Robot;
        if (_staring) return _staring = (_leftMs -= robot.ElapsedMs) > 0;

        float restHeading = robot.Heading + _state.Drive.CoastTurn, error = Angle.Wrap(_heading - restHeading);
        if (Scalar.Abs(error) > NearEnough)
        {
            goal.Face(Angle.Wrap(restHeading + Scalar.Clamp(Overdrive * error, -Angle.Quarter, Angle.Quarter)));
            return true;
        }

        goal.Kind = GoalKind.Brake;
        bool moving = Scalar.Abs(robot.Turn) + Scalar.Abs(robot.TravelM) > AtRest;
        int lookMs =
            _settings[Setting.LookMs] > LeastFrames * FrameMs ? _settings[Setting.LookMs] : LeastFrames * FrameMs;
        _leftMs = (_looks * lookMs) + (moving ? SettleMs + (int)(1000 * _state.Drive.LagS) : 0);
        _cues = 0;
        return _staring = true;
    }
}
