using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>
/// Finds new objects among the observations that no track claimed (Straw, 3.2.3). The paper triangulates all 2ⁿ sets of
/// cameras; growing each pair of rays that meet finds the same sets in polynomial time.
/// </summary>
internal sealed class TrackInitiator(CameraView[] views, TrackingVolume volume)
{
    private const double IntersectionSigmas = 3;
    private const double PriorSigmaPixels = 100;

    // Among many cameras some two rays always meet by chance.
    private const double MinDetectingFraction = 0.25;

    private readonly List<Observation> candidates = [];

    /// <summary>Claims the observations of each new object. Those seen by the most cameras choose first.</summary>
    public List<Hypothesis> Find()
    {
        Observation[] free =
            [.. views.SelectMany(view => view.Observations).Where(observation => !observation.Claimed)];
        var found = new List<Hypothesis>();
        for (int first = 0; first < free.Length; first++)
        {
            Observation a = free[first];
            if (volume.Intersect(a) is Vec3 onPlane) Grow(onPlane, [a], found);
            for (int second = first + 1; second < free.Length && !volume.IsPlane; second++)
            {
                Observation b = free[second];
                if (a.View != b.View && TrackingVolume.Intersect(a, b, IntersectionSigmas) is Vec3 point)
                    Grow(point, [a, b], found);
            }
        }

        var born = new List<Hypothesis>();
        foreach (var hypothesis in found.OrderByDescending(each => (each.Observations.Count, each.LogLikelihoodRatio)))
        {
            if (!hypothesis.IsFree) continue;
            hypothesis.Claim();
            born.Add(hypothesis);
        }

        return born;
    }

    private void Grow(Vec3 point, List<Observation> seed, List<Hypothesis> found)
    {
        var diffuse = new PositionEstimate(
            point, volume.CovarianceShape * Math.Pow(PriorSigmaPixels * volume.MetresPerPixel(point), 2));
        Hypothesis hypothesis = Hypothesis.Of(diffuse, seed);
        candidates.Clear();
        foreach (CameraView view in views) Hypothesis.Gate(hypothesis.Position, view, candidates);
        hypothesis.Extend(candidates);
        if (hypothesis.Observations.Count > MinDetectingFraction * hypothesis.ExpectedViews(views))
            found.Add(hypothesis);
    }
}
