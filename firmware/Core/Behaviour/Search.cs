using BioTrack.Core.Estimation;
using BioTrack.Core.Maths;
using BioTrack.Core.Reporting;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Behaviour;

/// <summary>
/// Looks all round. Known colours show in a single frame, so the first turn is one sweep. Motion shows only to a robot
/// that stands, so otherwise it turns, then looks. After a full turn with nothing it picks a box to look behind.
/// </summary>
internal sealed class Search(RobotSettings settings, Beliefs beliefs, Pilot pilot, Cover cover)
{
    /// <summary>Each step turns by this share of the view.</summary>
    private const float StepShare = 0.85f;

    private const float SettledAngle = 0.05f, SettledTurnRate = 0.6f;

    public bool Watching;

    private readonly int[] _settings = settings.Values;
    private readonly Beliefs _beliefs = beliefs;
    private readonly Pilot _pilot = pilot;
    private readonly Cover _cover = cover;
    private bool _stepping;
    private int _side, _watchedMs;
    private float _turned, _heading;

    /// <param name="heading">Where to look first.</param>
    /// <param name="side">Which way to go on from there: 1 for left, -1 for right.</param>
    public void Begin(float heading, int side)
    {
        _heading = heading;
        _side = side;
        BeginTurn(_settings[Setting.TargetColours] == 0);
    }

    public Mode Step(int[] values)
    {
        _turned += _side * _beliefs.Odometry.Turn;
        if (_stepping) TurnThenLook(values);
        else _pilot.Spin(_side);

        if (_turned < Angle.Full - _beliefs.Optics.HalfView || Watching) return Mode.Search;
        _cover.Pick();
        if (_cover.Box != null && _settings[Setting.UseEncircle] != 0) return Mode.Encircle;
        if (!_stepping) _heading = _beliefs.Odometry.Heading;
        BeginTurn(!_stepping || _settings[Setting.TargetColours] == 0);
        return Mode.Search;
    }

    private void BeginTurn(bool stepping)
    {
        _stepping = stepping && _settings[Setting.UseEstmd] != 0;
        Watching = false;
        _turned = _watchedMs = 0;
    }

    private void TurnThenLook(int[] values)
    {
        Odometry odometry = _beliefs.Odometry;
        if (!Watching)
        {
            Watching = Scalar.Abs(_pilot.Face(_heading)) < SettledAngle * 3
                && Scalar.Abs(odometry.Turn) < SettledTurnRate * odometry.Seconds * 2
                && Scalar.Abs(odometry.TravelM) < 0.01f;
            _watchedMs = 0;
            if (Watching) _pilot.TurnRate = 0;
            return;
        }

        // A response is inspected in the next frame, so the robot waits for that, but not for ever.
        _watchedMs += odometry.ElapsedMs;
        if (_watchedMs < _settings[Setting.LookMs] * (values[Field.MotionResponse] != 0 ? 2 : 1)) return;
        Watching = false;
        _heading = Angle.Wrap(odometry.Heading + (_side * StepShare * 2 * _beliefs.Optics.HalfView));
        _pilot.Face(_heading);
    }
}
