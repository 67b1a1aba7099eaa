using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;

namespace BioTrack.HostLink.Teams;

/// <summary>How often one robot's policies have found a lost target lately, read from its telemetry.</summary>
internal sealed class PursuitRecord
{
    /// <summary>A record starts as if half of four recoveries had worked, so one failure does not decide.</summary>
    private const double PriorSuccesses = 2, PriorAttempts = 4;

    /// <summary>A record fades by this each round, so that a searcher gets another try as a pursuer.</summary>
    private const double KeptPerRound = 0.9;

    private double _successes, _attempts;
    private Policy _pending;

    public double SuccessRate => (_successes + PriorSuccesses) / (_attempts + PriorAttempts);

    /// <summary>A recovery that the end of the last round cut short is not judged.</summary>
    public void BeginRound() =>
        (_successes, _attempts, _pending) = (KeptPerRound * _successes, KeptPerRound * _attempts, Policy.None);

    public void Observe(int[] telemetry)
    {
        var (policy, mode) = ((Policy)telemetry[Field.Policy], (Mode)telemetry[Field.Mode]);
        if (_pending != Policy.None && policy != _pending && mode is not (Mode.Idle or Mode.Manual))
        {
            _attempts++;
            if (mode is Mode.Pursue or Mode.Captured) _successes++;
        }

        _pending = policy;
    }
}
