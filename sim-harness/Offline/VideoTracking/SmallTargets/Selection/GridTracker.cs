using System.Drawing;
using System.Runtime.CompilerServices;
using BioTrack.VideoTracking.SmallTargets.Detection;

namespace BioTrack.VideoTracking.SmallTargets.Selection;

/// <summary>Section 3.3's grid estimator of place and speed, adapted to frames of any size and rate.</summary>
internal sealed class GridTracker : ITargetTracker
{
    /// <summary>For one frame. The paper gives 5.2 × 10⁻³ for the sum of four.</summary>
    public const float PaperThreshold = 0.0013f;

    private const float AcquiringCertainty = 1e-5f, HoldingWeight = 4e-3f;

    /// <summary>A response that agrees less than this with the estimate is not the target's.</summary>
    private const float LeastSalience = 1e-7f;

    private readonly ObservationModel model;
    private readonly bool learnsSpeed;
    private readonly float threshold;
    private readonly ResponseSum responses;
    private readonly MotionModel motion;
    private readonly PositionWeights places;
    private readonly Plane kernel, agreements;
    private readonly float[] groups = new float[SpeedWeights.Groups];
    private bool acquired;
    private float lastResponse;

    /// <param name="fixedSpeeds">Weights to keep throughout, for the fixed-speed variant.</param>
    public GridTracker(
        int width, int height, Timing timing, ObservationModel model, float[]? fixedSpeeds = null,
        float threshold = PaperThreshold)
    {
        (this.model, this.threshold, learnsSpeed) = (model, threshold, fixedSpeeds is null);
        Speeds = new SpeedWeights(fixedSpeeds);
        responses = new ResponseSum(width, height, timing);
        motion = new MotionModel(responses.Seconds);
        places = new PositionWeights(width, height, motion);
        (kernel, agreements) = (new Plane(motion.Cells, 1), new Plane(motion.Cells, ObservationModel.Bins));
    }

    public SpeedWeights Speeds { get; }

    public TargetDetection? Update(Plane response)
    {
        if (responses.Add(response)) Estimate();
        return acquired && places.Best is var (x, y, _) ? new TargetDetection(x, y, lastResponse) : null;
    }

    /// <summary>Steps 1 to 7.</summary>
    private void Estimate()
    {
        for (int i = 0; learnsSpeed && i < responses.PaperUpdates; i++) Speeds.Predict();
        TargetDetection? selected = acquired ? MostSalient() : Strongest();
        Speeds.SumGroups(groups);
        motion.Kernel(groups, kernel);
        places.Predict(kernel.Row(0));
        if (selected is TargetDetection seen)
        {
            if (learnsSpeed) Speeds.Update(model.Likelihood(ObservationModel.BinOf(seen.Response)));
            places.Update((int)seen.X, (int)seen.Y);
        }

        lastResponse = ResponseSum.PerFrame(selected?.Response ?? 0);
        float weight = places.Best?.Weight ?? 0;
        acquired = weight * Speeds.Greatest > AcquiringCertainty || (acquired && weight >= HoldingWeight);
        if (!acquired) places.Forget();
    }

    private bool Counts(float sum) => ResponseSum.PerFrame(sum) > threshold;

    private TargetDetection? Strongest() =>
        responses.Sum.Peak() is TargetDetection peak && Counts(peak.Response) ? peak : null;

    /// <summary>Equation 20, over the responses that pass the threshold.</summary>
    [MethodImpl(Jit.Hot)]
    private TargetDetection? MostSalient()
    {
        Span<bool> known = stackalloc bool[ObservationModel.Bins];
        (TargetDetection? best, float most) = (null, LeastSalience);
        Rectangle area = places.ReachablePixels;
        for (int y = area.Top; y < area.Bottom; y++)
        {
            for (int x = area.Left; x < area.Right; x++)
            {
                float sum = responses.Sum[x, y];
                if (!Counts(sum)) continue;
                int bin = ObservationModel.BinOf(sum);
                if (!known[bin])
                {
                    Speeds.SumGroups(groups, model.Likelihood(bin));
                    motion.Agreement(groups, agreements.Row(bin));
                    known[bin] = true;
                }

                float salience = places.Salience(x, y, agreements.Row(bin));
                if (salience > most) (best, most) = (new TargetDetection(x, y, sum), salience);
            }
        }

        return best;
    }
}
