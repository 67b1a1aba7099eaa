using System.Runtime.CompilerServices;
using BioTrack.VideoTracking;
using BioTrack.VideoTracking.SmallTargets;
using BioTrack.VideoTracking.SmallTargets.Detection;
using BioTrack.VideoTracking.SmallTargets.Selection;
using static BioTrack.Studies.Attention.PositionGrid;

namespace BioTrack.Studies.Attention;

/// <summary>
/// Section 3.3 step by step, with the constants that the authors ran. It suits only a small view at 1,000 frames/s;
/// <see cref="GridTracker"/> is its adaptation to real video.
/// </summary>
internal sealed class PaperGridTracker : ITargetTracker
{
    /// <summary>The paper gives 0.5°, but the authors multiply that setting by the four frames of an update.</summary>
    private const double MeasurementSigmaPixels = 2;

    /// <summary>
    /// The authors add this to a likelihood that sums to 1 over all 1,667 speeds. It dwarfs each of them, so the speed
    /// weights learn far more slowly than by equation 11, and stay broad enough for equation 22.
    /// </summary>
    private const float LikelihoodFloor = 0.01f;

    private const double AcquiringCertainty = 1e-5, HoldingWeight = 4e-3, LeastSalience = 5e-8;

    private readonly ObservationModel model;
    private readonly bool learnsSpeed;
    private readonly ResponseSum responses;
    private readonly PositionGrid places;
    private readonly (float[] Normalised, float[] Floored)?[] likelihoods =
        new (float[], float[])?[ObservationModel.Bins];
    private readonly double[] agreements = new double[ObservationModel.Bins * KernelCells];
    private bool acquired;

    /// <param name="fixedSpeeds">Weights to keep throughout, for the fixed-speed variant.</param>
    public PaperGridTracker(int width, int height, ObservationModel model, float[]? fixedSpeeds = null)
    {
        (this.model, learnsSpeed, Speeds) = (model, fixedSpeeds is null, new SpeedWeights(fixedSpeeds));
        responses = new ResponseSum(width, height, Timing.Paper);
        places = new PositionGrid(width, height, MeasurementSigmaPixels);
    }

    public SpeedWeights Speeds { get; }

    public TargetDetection? Update(Plane response)
    {
        if (!responses.Add(response)) return null;
        TargetDetection? selected = Estimate();
        return acquired ? new TargetDetection(places.Best.X, places.Best.Y, selected?.Response ?? 0) : null;
    }

    public void SkipFrame()
    {
        if (responses.Add(null)) Estimate();
    }

    public void Recentre(double pixels) => places.Shift(pixels);

    private static bool Counts(float sum) => ResponseSum.PerFrame(sum) > GridTracker.PaperThreshold;

    /// <summary>Steps 1 to 7.</summary>
    private TargetDetection? Estimate()
    {
        if (learnsSpeed) Speeds.Predict();
        TargetDetection? selected = acquired ? MostSalient()
            : responses.Sum.Peak() is TargetDetection peak && Counts(peak.Response) ? peak : null;
        if (learnsSpeed && selected is not null)
            Speeds.Update(Likelihood(ObservationModel.BinOf(selected.Value.Response)).Floored);

        // Equation 22. Normalising the weights afterwards takes the place of its constant.
        Span<double> kernel = stackalloc double[KernelCells];
        for (int cell = 0; cell < KernelCells; cell++)
        {
            (int y, int x) = Math.DivRem(cell, Radius + 1);
            kernel[cell] = Speeds.Values[SpeedIndex(x, y)];
        }

        places.Convolve(kernel);
        if (selected is TargetDetection seen) places.Measure((int)seen.X, (int)seen.Y);
        places.Normalise();
        double weight = places.Best.Weight;
        acquired = weight * Speeds.Greatest > AcquiringCertainty || (acquired && weight >= HoldingWeight);
        return selected;
    }

    /// <summary>Equation 20, over the responses that pass the threshold.</summary>
    [MethodImpl(Jit.Hot)]
    private TargetDetection? MostSalient()
    {
        Span<bool> known = stackalloc bool[ObservationModel.Bins];
        (TargetDetection? best, double most) = (null, LeastSalience);
        Plane sums = responses.Sum;
        for (int y = 0; y < sums.Height; y++)
        {
            for (int x = 0, end = Counts(sums.RowMaximum(y)) ? sums.Width : 0; x < end; x++)
            {
                if (!Counts(sums[x, y])) continue;
                int bin = ObservationModel.BinOf(sums[x, y]);
                Span<double> agreement = agreements.AsSpan(bin * KernelCells, KernelCells);
                if (!known[bin]) FillAgreement(agreement, Likelihood(bin).Normalised);
                known[bin] = true;
                double salience = places.Sum(x, y, agreement);
                if (salience > most) (best, most) = (new TargetDetection(x, y, sums[x, y]), salience);
            }
        }

        return best;
    }

    /// <summary>Equation 21: for each move, the weight of the speeds that make it and give this response.</summary>
    [MethodImpl(Jit.Hot)]
    private void FillAgreement(Span<double> agreement, float[] likelihood)
    {
        Span<double> below = stackalloc double[SpeedWeights.Count + 1];
        ReadOnlySpan<float> weights = Speeds.Values;
        double sum = 0;
        for (int i = 0; i < SpeedWeights.Count; i++) below[i + 1] = sum += weights[i] * likelihood[i];
        for (int cell = 0; cell < KernelCells; cell++)
        {
            (int y, int x) = Math.DivRem(cell, Radius + 1);
            agreement[cell] =
                below[SpeedIndex(x + 0.5, y + 0.5)] - below[SpeedIndex(Math.Max(0, x - 0.5), Math.Max(0, y - 0.5))];
        }
    }

    /// <summary>The speed that covers so many steps of the grid in one update.</summary>
    private int SpeedIndex(double x, double y) =>
        (int)Math.Round(Math.Sqrt(x * x + y * y) / StepsPerPixel / responses.Seconds / SpeedWeights.Interval);

    private (float[] Normalised, float[] Floored) Likelihood(int bin)
    {
        if (likelihoods[bin] is { } known) return known;
        float total = model.Likelihood(bin).Sum();
        float[] normalised = [.. model.Likelihood(bin).Select(chance => chance / total)];
        return (likelihoods[bin] = (normalised, [.. normalised.Select(chance => chance + LikelihoodFloor)])).Value;
    }
}
