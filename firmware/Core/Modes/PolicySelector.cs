using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>The one place where the policy for a hidden target is chosen, and where DEA is told how it went.</summary>
internal sealed class PolicySelector(RobotSettings settings, StateEstimate state, DeaEnsemble dea)
{
    /// <summary>DEA's scale of speeds ends at this multiple of the target's usual speed.</summary>
    private const float TopSpeedFactor = 1.5f;

    /// <summary>Across the line of sight: one found this far on went through, and this far back returned.</summary>
    private const float ThroughM = 0.5f, BackM = 0.25f;

    /// <summary>A target found further than this from where it vanished had gone elsewhere.</summary>
    private const float ElsewhereM = 1.8f;

    private readonly int[] _settings = settings.Values;
    private readonly TargetState _target = state.Target;
    private readonly RobotState _robot = state.Robot;
    private readonly DeaEnsemble _dea = dea;
    private Policy _pending, _right;
    private int _triedMs, _sightedMs;

    /// <summary>Where the target vanished, and the heading across the line of sight into the cover.</summary>
    private float _lostX, _lostY, _inward;

    /// <summary>The policy on trial. It stays so through the encircling or the search that it leads to.</summary>
    public Policy Pending => _pending;

    public void Abandon()
    {
        _pending = _right = Policy.None;
        _dea.Abandon();
    }

    /// <param name="side">1 if the target vanished at the obstacle's left end, -1 at its right.</param>
    public Policy Choose(int side)
    {
        Abandon();
        bool isSearcher = _settings[Setting.TeamRole] != 0;

        // A target that the robot itself has turned away from, as on a detour, is not hiding.
        if (!_target.InView && !isSearcher) return DeaEnsemble.DefaultPolicy;

        LastSighting last = _target.Last;
        float sight = Angle.Of(last.X - _robot.X, last.Y - _robot.Y);
        float topMps = TopSpeedFactor * _settings[Setting.TargetSpeedMmps] * 0.001f;
        int speed = (int)(DeaEnsemble.MaxFeature * last.SpeedMps / topMps);
        int heading = (int)(DeaEnsemble.Crossing * Scalar.Abs(Angle.Wrap(last.Course - sight)) / Angle.Quarter);
        _lostX = last.X;
        _lostY = last.Y;
        _inward = Angle.Wrap(sight - (side * Angle.Quarter));
        _triedMs = 0;
        return _pending = isSearcher ? Policy.Search
            : _settings[Setting.FixedPolicy] != 0 ? (Policy)_settings[Setting.FixedPolicy]
            : _settings[Setting.UseDea] == 0 ? DeaEnsemble.DefaultPolicy
            : _dea.Decide(speed, last.Resemblance, heading);
    }

    /// <summary>
    /// Called every tick. The place and time of the first sighting count, but only once the thing has moved: until then
    /// it may be a look-alike.
    /// </summary>
    public void Judge()
    {
        if (_pending == Policy.None) return;
        TargetState target = _target;
        _triedMs += _robot.ElapsedMs;
        if (!target.Exists) _right = Policy.None;
        if (target.Seen && _right == Policy.None)
        {
            _right = PolicyThatSuits(target.X - _lostX, target.Y - _lostY);
            _sightedMs = _triedMs;
        }

        float allowedMs = _settings[Setting.RecoverMs];
        if (!(target.Seen && target.Confirmed) && _triedMs < allowedMs) return;
        _dea.Learn(_right == Policy.None ? Policy.Search : _right, Scalar.Min(_sightedMs / allowedMs, 1));
        _pending = Policy.None;
    }

    /// <summary>From how far the target has moved while it was hidden.</summary>
    private Policy PolicyThatSuits(float x, float y)
    {
        float inwardM = (x * Angle.Cos(_inward)) + (y * Angle.Sin(_inward));
        return Scalar.Length(x, y) > ElsewhereM ? Policy.Search
            : inwardM > ThroughM ? Policy.Predicted
            : inwardM < -BackM ? Policy.Wait
            : Policy.LastSeen;
    }
}
