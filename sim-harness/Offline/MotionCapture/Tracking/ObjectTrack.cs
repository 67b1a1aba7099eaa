using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>One object's extended Kalman filter, and the score by which it is confirmed or deleted.</summary>
internal sealed class ObjectTrack
{
    // A new track's speed is unknown; the upper levels of process noise cover what is faster still.
    private const double BirthSpeedPixels = 8;

    // The score is a log likelihood ratio: clutter reaches 25 in about one of e²⁵ tries.
    private const double ScoreToConfirm = 25;
    private const double ScoreToDelete = -4;
    private const int HitsToConfirm = 5;

    // The standard deviation of position at which a track is deleted.
    private const double LostPixels = 100;
    private const int MaxFramesCoasting = 100;

    private readonly TrackingVolume volume;
    private readonly CameraView[] views;
    private readonly AdaptiveProcessNoise processNoise = new();
    private readonly List<Observation> candidates = [];
    private KalmanState state;
    private double metresPerPixel;
    private double score;
    private double scoreDeficit;
    private int hits = 1;
    private int framesCoasting;

    public ObjectTrack(Hypothesis birth, CameraView[] views, TrackingVolume volume)
    {
        (this.views, this.volume, Observations) = (views, volume, birth.Observations);
        metresPerPixel = volume.MetresPerPixel(birth.Position.Mean);
        state = new KalmanState(birth.Position, default, default, Noise(BirthSpeedPixels * BirthSpeedPixels));
        HeightM = volume.PlaneHeight ?? birth.Position.Mean.Z;
    }

    /// <summary>Given at confirmation, so that clutter uses up no numbers.</summary>
    public int? Id { get; set; }

    public KalmanState State => state;

    /// <summary>Its z when it was last placed.</summary>
    public double HeightM { get; private set; }

    /// <summary>Those used in the current frame.</summary>
    public List<Observation> Observations { get; private set; }

    /// <summary>Estimates not yet given out, because later frames have still to confirm them.</summary>
    public List<TrackEstimate> Pending { get; } = [];

    public bool MeetsConfirmation => score >= ScoreToConfirm && hits >= HitsToConfirm;

    /// <summary>True when this frame placed the object and has made up for any misses before it.</summary>
    public bool IsLocked => framesCoasting == 0;

    /// <summary>
    /// True when this frame's observations speak for the object more than its misses speak against it.
    /// </summary>
    public bool IsSeen { get; private set; } = true;

    public bool IsLost =>
        !(state.Position.Covariance.Trace < Math.Pow(LostPixels * metresPerPixel, 2))
        || framesCoasting > MaxFramesCoasting
        || (Id is null && score < ScoreToDelete);

    public double PixelsFrom(ObjectTrack other) =>
        (state.Position.Mean - other.state.Position.Mean).Length / metresPerPixel;

    /// <summary>For when a single camera is left, which cannot tell height.</summary>
    public void HoldHeight() => state = state.AtHeight(HeightM);

    public void Predict(double frames)
    {
        state = state.Predict(frames);
        processNoise.Predict();
        metresPerPixel = volume.MetresPerPixel(state.Position.Mean);
    }

    /// <summary>
    /// The likeliest set of unclaimed observations, over all levels of process noise, and its log odds.
    /// </summary>
    public (Hypothesis Hypothesis, double LogOdds) Propose()
    {
        (Hypothesis best, double bestLogOdds) = (new Hypothesis(state.Position), 0);
        for (int level = 0; level < AdaptiveProcessNoise.SigmaPixels.Length; level++)
        {
            PositionEstimate prior = Prior(level);
            candidates.Clear();
            foreach (CameraView view in views) Hypothesis.Gate(prior, view, candidates);

            // In a wide gate the nearest observation may be clutter, so each one is tried first in turn.
            List<Observation> explained = [];
            foreach (Observation first in candidates)
            {
                if (explained.Contains(first)) continue;
                Hypothesis hypothesis = Hypothesis.Of(prior, [first]);
                hypothesis.Extend(candidates);
                explained = hypothesis.Observations.Count > explained.Count ? hypothesis.Observations : explained;
                double logOdds = hypothesis.LogLikelihoodRatio + processNoise.LogProbability(level);
                if (logOdds > bestLogOdds) (best, bestLogOdds) = (hypothesis, logOdds);
            }

            // Every camera agrees already, and in a crowd the wide gates are what takes the time.
            if (best.Observations.Count >= Math.Max(2, best.ExpectedViews(views))) break;
        }

        return (best, bestLogOdds);
    }

    /// <summary>The log odds that these observations are of this object, at the level that suits them best.</summary>
    public double LogOdds(List<Observation> observations) =>
        Enumerable.Range(0, AdaptiveProcessNoise.SigmaPixels.Length).Max(level =>
            Hypothesis.Of(Prior(level), observations).LogLikelihoodRatio + processNoise.LogProbability(level));

    /// <summary>In place of <see cref="Update"/>, for a frame in which no camera took a picture.</summary>
    public void Coast() => (Observations, IsSeen, framesCoasting) = ([], false, framesCoasting + 1);

    public void Update(List<Observation> observations)
    {
        Span<double> byLevel = stackalloc double[AdaptiveProcessNoise.SigmaPixels.Length];
        for (int level = 0; level < byLevel.Length; level++)
            byLevel[level] = Hypothesis.Of(Prior(level), observations).LogLikelihoodRatio;
        double gained = processNoise.Update(byLevel);

        state = state.AddProcessNoise(Noise(processNoise.Variance));
        Hypothesis hypothesis = Hypothesis.Of(state.Position, observations);
        Vec3 mean = volume.IsPlane ? hypothesis.Position.Mean with { Z = HeightM } : hypothesis.Position.Mean;
        state = state.Update(hypothesis.Position with { Mean = mean });
        Observations = observations;

        // An object outside every image counts as missed once, or it would never be deleted.
        int leastMisses = Array.TrueForAll(views, view => view.FramesAbsent == 0) ? 1 : 0;
        gained += Math.Max(leastMisses, hypothesis.ExpectedViews(views)) * Hypothesis.LogMiss;
        bool placed = observations.Count >= volume.ViewsNeeded;
        score += placed ? gained : Math.Min(0, gained);
        hits += placed ? 1 : 0;
        IsSeen = gained > 0;
        scoreDeficit = Math.Max(0, scoreDeficit - gained);
        framesCoasting = placed && scoreDeficit == 0 ? 0 : framesCoasting + 1;
        if (IsLocked) HeightM = mean.Z;
    }

    private PositionEstimate Prior(int level) => state.Position with
    {
        Covariance = state.Position.Covariance + Noise(Math.Pow(AdaptiveProcessNoise.SigmaPixels[level], 2)),
    };

    private Mat3 Noise(double squarePixels) =>
        volume.CovarianceShape * (squarePixels * metresPerPixel * metresPerPixel);
}
