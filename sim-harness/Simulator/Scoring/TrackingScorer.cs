using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.Simulator.Statistics;

namespace BioTrack.Simulator.Scoring;

/// <summary>Where the target truly is, from one robot, at the time of a tick.</summary>
/// <param name="BearingDeg">Positive to the left.</param>
internal readonly record struct TargetTruth(double TimeS, double BearingDeg, double RangeM, bool InView, bool Hidden);

/// <summary>Compares what a controller believes with the truth, tick by tick.</summary>
internal sealed class TrackingScorer
{
    /// <summary>A controller that is further off than this follows something else.</summary>
    private const double OnTargetDeg = 11.5;

    private const double ConsistentSigmas = 2;

    private static readonly double PerDegree = FieldTable.Describe(Field.Bearing).Divisor;
    private static readonly double PerMetre = FieldTable.Describe(Field.Range).Divisor;

    private readonly List<TargetLoss> _losses = [];
    private SampleSum _bearingSeenDeg, _bearingHiddenDeg, _rangeSeenM, _rangeHiddenM, _consistency;
    private TargetTruth _previous;
    private double? _firstTrackedS, _lastTrackedS;
    private bool _isLost;
    private Policy _policy;

    /// <summary>The score so far. A loss that is still open ends now.</summary>
    public TrackingScore Score => new()
    {
        FirstSightingS = _firstTrackedS,
        Losses = _isLost ? [.. _losses, Loss(_previous.TimeS, reacquired: false)] : [.. _losses],
        BearingErrorSeenDeg = _bearingSeenDeg,
        BearingErrorHiddenDeg = _bearingHiddenDeg,
        RangeErrorSeenM = _rangeSeenM,
        RangeErrorHiddenM = _rangeHiddenM,
        Consistency = _consistency,
    };

    /// <param name="sighting">The bearing that the controller follows, in radians.</param>
    /// <param name="telemetry">The firmware's; empty for a baseline.</param>
    public void Add(TargetTruth truth, float? sighting, int[] telemetry)
    {
        bool hasTelemetry = telemetry.Length > 0;
        if (hasTelemetry && telemetry[Field.HasTarget] != 0) ScoreEstimate(truth, telemetry);
        FollowLosses(truth, sighting, hasTelemetry ? (Policy)telemetry[Field.Policy] : Policy.None);
        _previous = truth;
    }

    /// <summary>A target has been captured and is gone. The search for another is no loss.</summary>
    public void BeginNextTarget()
    {
        if (_isLost) _losses.Add(Loss(_previous.TimeS, reacquired: false));
        (_lastTrackedS, _isLost, _policy) = (null, false, Policy.None);
    }

    private static double ErrorDeg(double bearingDeg, TargetTruth truth) =>
        Math.Abs(Math.IEEERemainder(bearingDeg - truth.BearingDeg, 360));

    private void ScoreEstimate(TargetTruth truth, int[] telemetry)
    {
        double errorDeg = ErrorDeg(telemetry[Field.Bearing] / PerDegree, truth);
        double errorM = Math.Abs((telemetry[Field.Range] / PerMetre) - truth.RangeM);
        if (truth.InView)
            (_bearingSeenDeg, _rangeSeenM) = (_bearingSeenDeg.With(errorDeg), _rangeSeenM.With(errorM));
        else if (truth.Hidden)
            (_bearingHiddenDeg, _rangeHiddenM) = (_bearingHiddenDeg.With(errorDeg), _rangeHiddenM.With(errorM));

        if ((Mode)telemetry[Field.Mode] != Mode.Pursue) return;
        double sigmaDeg = telemetry[Field.BearingSpread] / PerDegree;
        _consistency = _consistency.With(errorDeg <= ConsistentSigmas * sigmaDeg ? 1 : 0);
    }

    private void FollowLosses(TargetTruth truth, float? sighting, Policy policy)
    {
        // A frame is a tick old, and a controller may give the bearing as of its frame or as of now.
        bool onTarget = sighting * 180 / Math.PI is { } bearingDeg
            && Math.Min(ErrorDeg(bearingDeg, truth), ErrorDeg(bearingDeg, _previous)) < OnTargetDeg;
        if (onTarget && (truth.InView || _previous.InView))
        {
            if (_isLost) _losses.Add(Loss(truth.TimeS, reacquired: true));
            _firstTrackedS ??= truth.TimeS;
            (_lastTrackedS, _isLost, _policy) = (truth.TimeS, false, Policy.None);
        }
        else if (_lastTrackedS is not null)
        {
            // Neither an occlusion that the filter bridges nor a missed frame of a target in view is a loss.
            _isLost |= !onTarget && !truth.InView;
            if (_policy == Policy.None) _policy = policy;
        }
    }

    private TargetLoss Loss(double endS, bool reacquired) =>
        new(_lastTrackedS!.Value, Math.Round(endS - _lastTrackedS.Value, 3), reacquired, _policy);
}
