using BioTrack.Core.Decision;
using BioTrack.Core.Estimation;
using BioTrack.Core.Maths;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Behaviour;

/// <summary>Follows the policy that the council chose for a target behind a box, and tells the council how it went.</summary>
internal sealed class Recover(RobotSettings settings, Beliefs beliefs, Pilot pilot, Cover cover, Council council)
{
    private const float ArrivedM = 0.25f, EncircleWithinM = 0.4f;

    /// <summary>The policy on trial. It stays so through the encircling or the search that it leads to.</summary>
    public Policy Policy;

    private readonly int[] _settings = settings.Values;
    private readonly Beliefs _beliefs = beliefs;
    private readonly Pilot _pilot = pilot;
    private readonly Cover _cover = cover;
    private readonly Council _council = council;
    private int _triedMs;

    public void Reset()
    {
        Policy = Policy.None;
        _council.Abandon();
    }

    public void Begin()
    {
        TargetTrack target = _beliefs.Target;
        int speed = (int)(target.LastSpeedMps * 1000 * Council.MaxFeature / (1.5f * _settings[Setting.TargetSpeedMmps]));
        Policy = _settings[Setting.UseDea] != 0 ? _council.Decide(speed, target.LastResemblance) : Policy.Predicted;
        _triedMs = 0;
    }

    /// <summary>Called every tick. A policy has won if the target is seen in time.</summary>
    public void Judge()
    {
        if (Policy == Policy.None) return;
        _triedMs += _beliefs.Odometry.ElapsedMs;
        bool regained = _beliefs.Target.Seen;
        if (!regained && _triedMs < _settings[Setting.RecoverMs]) return;
        _council.Learn(regained);
        Policy = Policy.None;
    }

    public Mode Step()
    {
        Obstacle? box = _cover.Box;
        if (box == null || Policy is Policy.None or Policy.Search) return Mode.Search;
        Beliefs beliefs = _beliefs;
        Odometry odometry = beliefs.Odometry;
        float x = Policy == Policy.LastSeen ? beliefs.Target.LastX : beliefs.TargetX;
        float y = Policy == Policy.LastSeen ? beliefs.Target.LastY : beliefs.TargetY;
        _pilot.Approach(x, y);
        if (Scalar.Length(x - odometry.X, y - odometry.Y) > ArrivedM
            && box.DistanceTo(odometry.X, odometry.Y) > EncircleWithinM) return Mode.Recover;
        return _settings[Setting.UseEncircle] != 0 ? Mode.Encircle : Mode.Search;
    }
}
