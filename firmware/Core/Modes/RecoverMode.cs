using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>Carries out the policy for a target that an obstacle hides.</summary>
internal sealed class RecoverMode(RobotSettings settings, StateEstimate state, OccluderSelector occluders, PolicySelector policies)
    : ModeController
{
    /// <summary>How long it waits for the target to come out, before it goes to look.</summary>
    private const int WaitMs = 2000;

    /// <summary>Nearer than this to the corner where the target vanished, the other end is the long way round.</summary>
    private const float CutOffFromM = 0.5f;

    /// <summary>A target this far beyond the obstacle is not behind it for long. The robot drives on for the second.</summary>
    private const float FarBehindM = 0.8f, PassMs = 3000;

    private const int TimeoutMs = 8000;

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
        _isFarBehind = _target.RangeM - _occluders.DistanceM > FarBehindM;
        _policy = _policies.Choose(_occluders.DistanceM);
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

        if (_isFarBehind)
        {
            TargetState target = _target;
            float x = (_policy == Policy.Predicted ? target.X : target.Last.X) - _robot.X;
            float y = (_policy == Policy.Predicted ? target.Y : target.Last.Y) - _robot.Y, distanceM = Scalar.Length(x, y);
            goal.Drive(Angle.Of(x, y), distanceM, 0);
            return distanceM < FarBehindM || _elapsedMs > PassMs ? ModeEvent.Finished : ModeEvent.None;
        }

        if (_occluders.DistanceM < EncircleMode.ArrivedM)
            return _settings[Setting.UseEncircle] != 0 ? ModeEvent.OccluderChosen : ModeEvent.Finished;
        _occluders.GoRound(goal);
        return ModeEvent.None;
    }
}
