namespace BioTrack.Core.Estimation.Target;

/// <summary>The one list of the target's filters. The setting `estimator.kind` is a place in it.</summary>
internal static class TargetFilters
{
    /// <summary>One of each, made at boot so that a change of the setting allocates nothing.</summary>
    public static KalmanFilter[] CreateAll() => [new HapFilter(), new KalmanFilter()];
}
