using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>
/// Carries out the policy for a target that an obstacle hides: it drives to the end where the target vanished, drives
/// to the other end, searches, or waits and then does the first.
/// </summary>
internal sealed class RecoverMode(
    RobotSettings settings, StateEstimate state, OccluderSelector occluders, PolicySelector policies) : ModeController
{
    /// <summary>How long it waits for the target to come out, before it goes to look.</summary>
    private const int WaitMs = 2000;

    /// <summary>This near to the corner where the target vanished, the other end is the long way round.</summary>
    private const float CutOffFromM = 0.5f;

    /// <summary>A place this far beyond the obstacle comes into view without going round it.</summary>
    private const float FarBehindM = 0.8f;

    /// <summary>The longest drive toward such a place, and toward a corner.</summary>
    private const int PassMs = 3000, TimeoutMs = 8000;

    private readonly int[] _settings = settings.Values;
    private readonly TargetState _target = state.Target;
    private readonly RobotState _robot = state.Robot;
    private readonly OccluderSelector _occluders = occluders;
    private readonly PolicySelector _policies = policies;
    private Policy _policy;
    private int _elapsedMs;
    private bool _isFarBehind;

    public override void Enter(Mode from)
    {
        _elapsedMs = 0;
        _policy = _policies.Choose(_occluders.Side);
        _isFarBehind = _policy != Policy.Predicted && _target.RangeM - _occluders.DistanceM > FarBehindM;
        if (_policy == Policy.Predicted && _occluders.DistanceM > CutOffFromM) _occluders.TakeOtherEnd();
    }

    public override ModeEvent Step(NavigationGoal goal)
    {
        _elapsedMs += _robot.ElapsedMs;
        if (_policy == Policy.Search || _elapsedMs > TimeoutMs) return ModeEvent.Finished;
        if (_policy == Policy.Wait && _elapsedMs < WaitMs)
        {
            goal.Face(_occluders.MiddleDirection);
            return ModeEvent.None;
        }

        return _isFarBehind ? DriveToLastSighting(goal) : DriveToCorner(goal);
    }

    private ModeEvent DriveToLastSighting(NavigationGoal goal)
    {
        float x = _target.Last.X - _robot.X, y = _target.Last.Y - _robot.Y, distanceM = Scalar.Length(x, y);
        int drivenMs = _policy == Policy.Wait ? _elapsedMs - WaitMs : _elapsedMs;
        goal.Drive(Angle.Of(x, y), distanceM, 0);
        return distanceM < FarBehindM || drivenMs > PassMs ? ModeEvent.Finished : ModeEvent.None;
    }

    private ModeEvent DriveToCorner(NavigationGoal goal)
    {
        if (_occluders.DistanceM < EncircleMode.ArrivedM)
            return _settings[Setting.UseEncircle] != 0 ? ModeEvent.OccluderChosen : ModeEvent.Finished;
        _occluders.GoRound(goal);
        return ModeEvent.None;
    }
}
