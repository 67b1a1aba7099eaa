using BioTrack.Core.Decision;
using BioTrack.Core.Estimation;
using BioTrack.Core.Maths;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Behaviour;

/// <summary>Follows the policy that the council chose for a target behind a box, and tells the council how it went.</summary>
internal sealed class Recover(RobotSettings settings, Beliefs beliefs, Pilot pilot, Cover cover, Council council)
{
    private const float ArrivedM = 0.25f, EncircleWithinM = 0.4f, PredictS = 1.5f;

    /// <summary>The policy on trial. It stays so through the encircling or the search that it leads to.</summary>
    public Policy Policy;

    private readonly int[] _settings = settings.Values;
    private readonly Beliefs _beliefs = beliefs;
    private readonly Pilot _pilot = pilot;
    private readonly Cover _cover = cover;
    private readonly Council _council = council;
    private int _triedMs;
    private float _x, _y;

    public void Reset()
    {
        Policy = Policy.None;
        _council.Abandon();
    }

    public void Begin()
    {
        Scrutiny target = _beliefs.Scrutiny;
        int speed = (int)(target.LastSpeedMps * 1000 * Council.MaxFeature / (1.5f * _settings[Setting.TargetSpeedMmps]));
        Policy = _settings[Setting.UseDea] != 0 ? _council.Decide(speed, target.LastResemblance) : Policy.Predicted;
        float aheadS = Policy == Policy.Predicted ? PredictS : 0;
        _x = target.LastX + (aheadS * target.LastVelocityX);
        _y = target.LastY + (aheadS * target.LastVelocityY);
        _triedMs = 0;
    }

    /// <summary>Called every tick. A policy has won if the target is seen in time.</summary>
    public void Judge()
    {
        if (Policy == Policy.None) return;
        _triedMs += _beliefs.Odometry.ElapsedMs;
        bool regained = _beliefs.Target.Seen && _beliefs.Scrutiny.Proven;
        if (!regained && _triedMs < _settings[Setting.RecoverMs]) return;
        _council.Learn(regained);
        Policy = Policy.None;
    }

    public Mode Step()
    {
        Obstacle? box = _cover.Box;
        if (box == null || Policy is Policy.None or Policy.Search) return Mode.Search;
        Odometry odometry = _beliefs.Odometry;
        _pilot.Approach(_x, _y);
        if (Scalar.Length(_x - odometry.X, _y - odometry.Y) > ArrivedM
            && box.DistanceTo(odometry.X, odometry.Y) > EncircleWithinM) return Mode.Recover;
        return _settings[Setting.UseEncircle] != 0 ? Mode.Encircle : Mode.Search;
    }
}
