using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>The one place where the policy for a hidden target is chosen, and where DEA is told how it went.</summary>
internal sealed class PolicySelector(RobotSettings settings, StateEstimate state, DeaEnsemble dea)
{
    /// <summary>DEA's scale of speeds ends at this multiple of the target's usual speed.</summary>
    private const float TopSpeedFactor = 1.5f;

    private readonly int[] _settings = settings.Values;
    private readonly TargetState _target = state.Target;
    private readonly RobotState _robot = state.Robot;
    private readonly DeaEnsemble _dea = dea;
    private Policy _pending;
    private int _triedMs;

    /// <summary>The policy on trial. It stays so through the encircling or the search that it leads to.</summary>
    public Policy Pending => _pending;

    public void Abandon()
    {
        _pending = Policy.None;
        _dea.Abandon();
    }

    public Policy Choose(float occluderM)
    {
        LastSighting last = _target.Last;
        int speed = (int)(last.SpeedMps * 1000 * DeaEnsemble.MaxFeature / (TopSpeedFactor * _settings[Setting.TargetSpeedMmps]));
        float offSight = Angle.Wrap(last.Course - Angle.Of(last.X - _robot.X, last.Y - _robot.Y));
        int heading = (int)(Scalar.Abs(offSight) * DeaEnsemble.Crossing / Angle.Quarter);
        _dea.Abandon();
        _triedMs = 0;
        return _pending = _settings[Setting.TeamRole] != 0 ? Policy.Search
            : _settings[Setting.FixedPolicy] != 0 ? (Policy)_settings[Setting.FixedPolicy]
            : _settings[Setting.UseDea] == 0 ? Policy.Predicted
            : _dea.Decide(speed, last.Resemblance, heading);
    }

    /// <summary>Called every tick. A policy has won if the target is seen in time.</summary>
    public void Judge()
    {
        if (_pending == Policy.None) return;
        _triedMs += _robot.ElapsedMs;
        bool found = _target.Seen && _target.Confirmed;
        if (!found && _triedMs < _settings[Setting.RecoverMs]) return;
        _dea.Options.Configure(_settings);
        _dea.Learn(found);
        _pending = Policy.None;
    }
}
