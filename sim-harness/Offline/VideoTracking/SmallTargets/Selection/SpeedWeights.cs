using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace BioTrack.VideoTracking.SmallTargets.Selection;

/// <summary>The grid tracker's belief about the target's speed, from 0 to 800 pixels a second.</summary>
internal sealed class SpeedWeights
{
    public const double Interval = 0.48;
    public const int Count = 1667;

    /// <summary>Speeds are taken in groups of this many where a position cannot tell them apart.</summary>
    public const int GroupSize = 16;

    public const int Groups = (Count + GroupSize - 1) / GroupSize;

    /// <summary>Keeps weights out of the denormal numbers, which are slow.</summary>
    private const float Least = 1e-25f;

    /// <summary>Half of equation 10's Gaussian, whose standard deviation is one interval.</summary>
    private const float Stay = 0.39905f, Near = 0.24204f, Far = 0.05401f, Furthest = 0.00443f;

    /// <summary>
    /// The weight that predictions of place spread over all speeds. Strength of response also depends on size and
    /// contrast, so the weights can settle on a speed too low to keep up with the target.
    /// </summary>
    private const float UniformFraction = 0.01f;

    private Plane weights = new(Groups * GroupSize, 1), spare = new(Groups * GroupSize, 1);

    /// <param name="start">By default, every speed is as likely.</param>
    public SpeedWeights(float[]? start = null) => (start ?? Tabulate(_ => 1.0 / Count)).CopyTo(weights.Row(0));

    public ReadOnlySpan<float> Values => weights.Row(0);
    public float Greatest => weights.RowMaximum(0);

    /// <summary>A value for each speed, and zeros to fill the last group.</summary>
    public static float[] Tabulate(Func<double, double> ofSpeed) =>
        [.. Enumerable.Range(0, Groups * GroupSize).Select(i => i < Count ? (float)ofSpeed(i * Interval) : 0)];

    /// <summary>
    /// Stands for figure 1: the mean of the weights while they follow responses drawn from the model, at speeds drawn
    /// as the paper's target draws them.
    /// </summary>
    public static float[] Converged(ObservationModel model)
    {
        const int Legs = 40, UpdatesPerLeg = 125;
        const double SpeedDeviation = 80;
        var random = new Random(1);
        var speeds = new SpeedWeights();
        var mean = new Plane(Groups * GroupSize, 1);
        for (int leg = 0; leg < Legs; leg++)
        {
            double speed = Math.Abs(Normal.Sample(random, 0, SpeedDeviation));
            double[] histogram = model.Histograms.Zip(ObservationModel.Speeds)
                .MinBy(measured => Math.Abs(measured.Second - speed)).First;
            foreach (int bin in Categorical.Samples(random, histogram).Take(UpdatesPerLeg))
            {
                speeds.Predict();
                speeds.Update(model.Likelihood(bin));
            }

            mean.Add(speeds.weights, 1f / Legs);
        }

        return mean.Row(0).ToArray();
    }

    /// <summary>Equations 10 and 12.</summary>
    [MethodImpl(Jit.Hot)]
    public void Predict()
    {
        VectorRow from = weights.Vectors(0), to = spare.Vectors(0);
        for (nint i = 0; i < Groups * GroupSize; i += VectorRow.Step)
        {
            to[i] = from[i] * Stay + (from[i - 1] + from[i + 1]) * Near + (from[i - 2] + from[i + 2]) * Far
                + (from[i - 3] + from[i + 3]) * Furthest;
        }

        (weights, spare) = (spare, weights);
        weights.Row(0)[Count..].Clear();
        Normalise();
    }

    /// <summary>Equation 11.</summary>
    [MethodImpl(Jit.Hot)]
    public void Update(float[] likelihood)
    {
        VectorRow row = weights.Vectors(0);
        for (int i = 0; i < Groups * GroupSize; i += VectorRow.Step) row[i] *= new Vector<float>(likelihood, i);
        Normalise();
    }

    /// <summary>The weight of each group of speeds, times the likelihood if one is given.</summary>
    [MethodImpl(Jit.Hot)]
    public void SumGroups(Span<float> sums, float[]? likelihood = null)
    {
        VectorRow row = weights.Vectors(0);
        var uniform = new Vector<float>(UniformFraction / Count);
        for (int group = 0; group < Groups; group++)
        {
            Vector<float> sum = Vector<float>.Zero;
            for (int i = group * GroupSize; i < (group + 1) * GroupSize; i += VectorRow.Step)
                sum += likelihood is null ? row[i] + uniform : (row[i] + uniform) * new Vector<float>(likelihood, i);
            sums[group] = Vector.Sum(sum);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Normalise()
    {
        VectorRow row = weights.Vectors(0);
        Vector<float> sum = Vector<float>.Zero, least = new(Least);
        for (nint i = 0; i < Groups * GroupSize; i += VectorRow.Step) sum += row[i];
        float scale = 1 / Vector.Sum(sum);
        for (nint i = 0; i < Groups * GroupSize; i += VectorRow.Step) row[i] = Vector.MaxNative(row[i] * scale, least);
    }
}
