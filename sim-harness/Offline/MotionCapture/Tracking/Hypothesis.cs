using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>
/// Observations taken to be of one object, one a camera at most: the paper's association vector. Its likelihood
/// ratio says how much likelier they are from that object than from clutter.
/// </summary>
internal sealed class Hypothesis(PositionEstimate prior)
{
    // Pessimistic, so that a camera whose view is blocked does not outvote those that see.
    private const double DetectionProbability = 0.8;

    // Of the squared distance. It passes all but 1 in 8,000 true observations.
    private const double GateDistance2 = 18;

    public static readonly double LogMiss = Math.Log(1 - DetectionProbability);
    private static readonly double LogHit = Math.Log(DetectionProbability);

    private PositionEstimate position = prior;

    public PositionEstimate Position => position;
    public double LogLikelihoodRatio { get; private set; }
    public List<Observation> Observations { get; } = [];

    public bool IsFree => !Observations.Exists(observation => observation.Claimed);

    public static Hypothesis Of(in PositionEstimate prior, List<Observation> observations)
    {
        var hypothesis = new Hypothesis(prior);
        foreach (Observation observation in observations) hypothesis.Add(observation);
        return hypothesis;
    }

    /// <summary>Collects the unclaimed observations of a view that pass both gates (equation 14).</summary>
    public static void Gate(in PositionEstimate position, CameraView view, List<Observation> passed)
    {
        // The gate in the image is cheap, and wide enough to pass whatever the one in space would.
        Pixel expected = view.Camera.Project(position.Mean);
        double variance = position.Covariance.Trace / Math.Pow(view.Camera.MetresPerPixel(position.Mean), 2);
        foreach (Observation observation in view.Observations)
        {
            if (observation.Claimed) continue;
            if (observation.Ideal.SquaredDistanceTo(expected) > 2 * GateDistance2 * (variance + observation.Variance))
                continue;
            if (new Innovation(position, observation).Distance2 < GateDistance2) passed.Add(observation);
        }
    }

    public void Claim() => Observations.ForEach(observation => observation.Claimed = true);

    public void Add(Observation observation)
    {
        var innovation = new Innovation(position, observation);
        LogLikelihoodRatio += LogLikelihoodGain(innovation, observation);
        position = innovation.Correct(position);
        Observations.Add(observation);
    }

    /// <summary>
    /// Adds the nearest candidates, at most one from each camera. Each narrows the gate for the next, so the cameras
    /// have to agree with one another as well as with the prediction.
    /// </summary>
    /// <param name="candidates">Those of one view lie together.</param>
    public void Extend(List<Observation> candidates)
    {
        for (int next = 0; next < candidates.Count;)
        {
            CameraView view = candidates[next].View;
            bool served = Has(view);
            (Observation? nearest, double least) = (null, GateDistance2);
            for (; next < candidates.Count && candidates[next].View == view; next++)
            {
                if (served) continue;
                var innovation = new Innovation(position, candidates[next]);
                if (innovation.Distance2 < least && LogLikelihoodGain(innovation, candidates[next]) > 0)
                    (nearest, least) = (candidates[next], innovation.Distance2);
            }

            if (nearest is not null) Add(nearest);
        }
    }

    /// <summary>The cameras that gave an observation or should have.</summary>
    public int ExpectedViews(CameraView[] views)
    {
        int count = 0;
        foreach (CameraView view in views)
            if (Has(view) || (view.FramesAbsent == 0 && view.Camera.Sees(position.Mean))) count++;
        return count;
    }

    private bool Has(CameraView view)
    {
        foreach (Observation observation in Observations)
            if (observation.View == view) return true;
        return false;
    }

    // Counted from a miss, so that an empty hypothesis has a log ratio of 0.
    private static double LogLikelihoodGain(in Innovation innovation, Observation observation) =>
        LogHit + innovation.LogDensity - observation.View.LogClutter - LogMiss;
}
