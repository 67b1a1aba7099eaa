using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Core.Estimation.Map;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Estimation.Target;
using BioTrack.Core.Learning;
using BioTrack.Core.Navigation;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>
/// Follows the policy that the council chose for a target behind a box, and tells the council how it went. "Last seen"
/// makes for the end where the target vanished, and "predicted" for the end where it should come out.
/// </summary>
internal sealed class Recover(RobotSettings settings, StateEstimator estimator, HeadingController controller, OccluderSelector occluders, DeaEnsemble dea)
{
    private const float EncircleWithinM = 0.4f;

    /// <summary>Nearer to the box than this, turning back for its other end loses more than it gains.</summary>
    private const float CutOffFromM = 0.7f;

    /// <summary>The council's scale of speeds ends at this multiple of the target's usual speed.</summary>
    private const float TopSpeedShare = 1.5f;

    /// <summary>The policy on trial. It stays so through the encircling or the search that it leads to.</summary>
    public Policy Policy;

    /// <summary>1 to pass to the left of the box, -1 to the right.</summary>
    public int Side;

    private readonly int[] _settings = settings.Values;
    private readonly StateEstimator _estimator = estimator;
    private readonly HeadingController _controller = controller;
    private readonly OccluderSelector _occluders = occluders;
    private readonly DeaEnsemble _dea = dea;
    private int _triedMs;

    public void Reset()
    {
        Policy = Policy.None;
        _dea.Abandon();
    }

    public void Begin(Obstacle box)
    {
        TrackConfirmation last = _estimator.TrackConfirmation;
        Odometry at = _estimator.Odometry;
        float topSpeedMmps = TopSpeedShare * _settings[Setting.TargetSpeedMmps];
        int speed = (int)(last.LastSpeedMps * 1000 * DeaEnsemble.MaxFeature / topSpeedMmps);
        Policy = _settings[Setting.UseDea] != 0 ? _dea.Decide(speed, last.LastResemblance) : Policy.Predicted;
        Side = ((box.X - at.X) * (last.LastY - at.Y)) - ((box.Y - at.Y) * (last.LastX - at.X)) > 0 ? 1 : -1;
        if (Policy == Policy.Predicted && box.DistanceTo(at.X, at.Y) > CutOffFromM) Side = -Side;
        _triedMs = 0;
    }

    /// <summary>Called every tick. A policy has won if the target is seen in time.</summary>
    public void Judge()
    {
        if (Policy == Policy.None) return;
        _triedMs += _estimator.Odometry.ElapsedMs;
        bool regained = _estimator.Target.Seen && _estimator.TrackConfirmation.Confirmed;
        if (!regained && _triedMs < _settings[Setting.RecoverMs]) return;
        _dea.Learn(regained);
        Policy = Policy.None;
    }

    public Mode Step()
    {
        Obstacle? box = _occluders.Box;
        if (box == null || Policy is Policy.None or Policy.Search) return Mode.Search;
        _controller.Skirt(box, Side);
        if (box.DistanceTo(_estimator.Odometry.X, _estimator.Odometry.Y) > EncircleWithinM) return Mode.Recover;
        return _settings[Setting.UseEncircle] != 0 ? Mode.Encircle : Mode.Search;
    }
}
