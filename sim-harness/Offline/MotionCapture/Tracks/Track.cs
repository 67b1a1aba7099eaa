using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracks;

/// <summary>One object's extended Kalman filter, and how far it deserves belief.</summary>
internal sealed class Track
{
    // A newborn's speed is unknown; the upper rungs of agility cover what is faster still.
    private const double BirthSpeedPixels = 8;

    // Evidence is a log likelihood ratio: clutter reaches 25 in about one of e²⁵ tries.
    private const double EvidenceToConfirm = 25;
    private const double EvidenceToAbandon = -4;
    private const int FixesToConfirm = 5;

    // The standard deviation of position at which a track dies.
    private const double LostPixels = 100;
    private const int MaxFramesInDoubt = 100;

    private readonly Space space;
    private readonly View[] views;
    private readonly Agility agility = new();
    private readonly List<Sighting> candidates = [];
    private Motion motion;
    private double metresPerPixel;
    private double evidence;
    private double doubt;
    private int fixes = 1;
    private int framesInDoubt;

    public Track(Match birth, View[] views, Space space)
    {
        (this.views, this.space, Sightings) = (views, space, birth.Sightings);
        metresPerPixel = space.MetresPerPixel(birth.Fix.Mean);
        motion = new Motion(birth.Fix, default, default, Noise(BirthSpeedPixels * BirthSpeedPixels));
    }

    /// <summary>Given at confirmation, so that clutter uses up no numbers.</summary>
    public int? Id { get; set; }

    public Motion Motion => motion;

    /// <summary>Those used in the current frame.</summary>
    public List<Sighting> Sightings { get; private set; }

    /// <summary>Estimates not yet given out, because later frames have still to vouch for them.</summary>
    public List<Estimate> Pending { get; } = [];

    public bool IsProven => evidence >= EvidenceToConfirm && fixes >= FixesToConfirm;

    /// <summary>True when this frame placed the object and has made up for any misses before it.</summary>
    public bool IsSure => framesInDoubt == 0;

    /// <summary>True when this frame's sightings speak for the object more than its misses speak against it.</summary>
    public bool IsSeen { get; private set; } = true;

    public bool IsLost =>
        !(motion.Position.Covariance.Trace < Math.Pow(LostPixels * metresPerPixel, 2))
        || framesInDoubt > MaxFramesInDoubt
        || (Id is null && evidence < EvidenceToAbandon);

    public double PixelsFrom(Track other) =>
        (motion.Position.Mean - other.motion.Position.Mean).Length / metresPerPixel;

    public void Predict()
    {
        motion = motion.Coast();
        agility.Predict();
        metresPerPixel = space.MetresPerPixel(motion.Position.Mean);
    }

    /// <summary>The likeliest set of unclaimed sightings, over all rungs of agility, and its log odds.</summary>
    public (Match Match, double Odds) Propose()
    {
        (Match best, double bestOdds) = (new Match(motion.Position), 0);
        for (int rung = 0; rung < Agility.JoltPixels.Length; rung++)
        {
            Fix prior = Prior(rung);
            candidates.Clear();
            foreach (View view in views) Match.Gather(prior, view, candidates);

            // In a wide gate the nearest sighting may be clutter, so each one gets its turn to lead.
            List<Sighting> explained = [];
            foreach (Sighting leader in candidates)
            {
                if (explained.Contains(leader)) continue;
                Match match = Match.Of(prior, [leader]);
                match.Extend(candidates);
                explained = match.Sightings.Count > explained.Count ? match.Sightings : explained;
                double odds = match.Evidence + agility.LogChance(rung);
                if (odds > bestOdds) (best, bestOdds) = (match, odds);
            }

            // Every camera agrees already, and in a crowd the wide gates are what takes the time.
            if (best.Sightings.Count >= Math.Max(2, best.Witnesses(views))) break;
        }

        return (best, bestOdds);
    }

    /// <summary>The log odds that these sightings are of this object, at the rung that suits them best.</summary>
    public double Odds(List<Sighting> sightings) => Enumerable.Range(0, Agility.JoltPixels.Length)
        .Max(rung => Match.Of(Prior(rung), sightings).Evidence + agility.LogChance(rung));

    public void Update(List<Sighting> sightings)
    {
        Span<double> byRung = stackalloc double[Agility.JoltPixels.Length];
        for (int rung = 0; rung < byRung.Length; rung++) byRung[rung] = Match.Of(Prior(rung), sightings).Evidence;
        double gained = agility.Update(byRung);

        motion = motion.Jolt(Noise(agility.Variance));
        Match match = Match.Of(motion.Position, sightings);
        motion = motion.Given(match.Fix with { Mean = space.Confine(match.Fix.Mean) });
        Sightings = sightings;

        // An object outside every image counts as missed once, or it would never come into doubt.
        gained += Math.Max(1, match.Witnesses(views)) * Match.LogMiss;
        bool placed = sightings.Count >= space.ViewsNeeded;
        evidence += placed ? gained : Math.Min(0, gained);
        fixes += placed ? 1 : 0;
        IsSeen = gained > 0;
        doubt = Math.Max(0, doubt - gained);
        framesInDoubt = placed && doubt == 0 ? 0 : framesInDoubt + 1;
    }

    private Fix Prior(int rung) =>
        motion.Position with { Covariance = motion.Position.Covariance + Noise(Math.Pow(Agility.JoltPixels[rung], 2)) };

    private Mat3 Noise(double squarePixels) => space.Freedom * (squarePixels * metresPerPixel * metresPerPixel);
}
