using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracks;

/// <summary>
/// Sightings taken to be of one object, one a camera at most: the paper's association vector. Its evidence is the log
/// of how much likelier they are from that object than from clutter.
/// </summary>
internal sealed class Match(Fix prior)
{
    // Pessimistic, so that a camera whose view is blocked does not outvote those that see.
    private const double DetectionChance = 0.8;

    // Of the squared distance. It passes all but 1 in 8,000 true sightings.
    private const double Gate = 18;

    public static readonly double LogMiss = Math.Log(1 - DetectionChance);
    private static readonly double LogHit = Math.Log(DetectionChance);

    private Fix fix = prior;

    public Fix Fix => fix;
    public double Evidence { get; private set; }
    public List<Sighting> Sightings { get; } = [];

    public bool IsFree => !Sightings.Exists(sighting => sighting.Claimed);

    public static Match Of(in Fix prior, List<Sighting> sightings)
    {
        var match = new Match(prior);
        foreach (Sighting sighting in sightings) match.Add(sighting);
        return match;
    }

    /// <summary>Collects the unclaimed sightings of a view that pass both gates (equation 14).</summary>
    public static void Gather(in Fix fix, View view, List<Sighting> passed)
    {
        // The gate in the image is cheap, and wide enough to pass whatever the one in space would.
        Pixel expected = view.Camera.Project(fix.Mean);
        double variance = fix.Covariance.Trace / Math.Pow(view.Camera.MetresPerPixel(fix.Mean), 2);
        foreach (Sighting sighting in view.Sightings)
        {
            if (sighting.Claimed) continue;
            if (sighting.Ideal.SquaredDistanceTo(expected) > 2 * Gate * (variance + sighting.Variance)) continue;
            if (new Innovation(fix, sighting).Distance2 < Gate) passed.Add(sighting);
        }
    }

    public void Claim() => Sightings.ForEach(sighting => sighting.Claimed = true);

    public void Add(Sighting sighting)
    {
        var innovation = new Innovation(fix, sighting);
        Evidence += Worth(innovation, sighting);
        fix = innovation.Correct(fix);
        Sightings.Add(sighting);
    }

    /// <summary>
    /// Adds the nearest candidates, at most one from each camera. Each narrows the gate for the next, so the cameras
    /// have to agree with one another as well as with the prediction.
    /// </summary>
    /// <param name="candidates">Those of one view lie together.</param>
    public void Extend(List<Sighting> candidates)
    {
        for (int next = 0; next < candidates.Count;)
        {
            View view = candidates[next].View;
            bool served = Has(view);
            (Sighting? nearest, double least) = (null, Gate);
            for (; next < candidates.Count && candidates[next].View == view; next++)
            {
                if (served) continue;
                var innovation = new Innovation(fix, candidates[next]);
                if (innovation.Distance2 < least && Worth(innovation, candidates[next]) > 0)
                    (nearest, least) = (candidates[next], innovation.Distance2);
            }

            if (nearest is not null) Add(nearest);
        }
    }

    /// <summary>The cameras that gave a sighting or should have.</summary>
    public int Witnesses(View[] views)
    {
        int count = 0;
        foreach (View view in views)
            if (Has(view) || view.Camera.Sees(fix.Mean)) count++;
        return count;
    }

    private bool Has(View view)
    {
        foreach (Sighting sighting in Sightings)
            if (sighting.View == view) return true;
        return false;
    }

    // Counted from a miss, so that a match of nothing has evidence 0.
    private static double Worth(in Innovation innovation, Sighting sighting) =>
        LogHit + innovation.LogDensity - sighting.View.LogClutter - LogMiss;
}
