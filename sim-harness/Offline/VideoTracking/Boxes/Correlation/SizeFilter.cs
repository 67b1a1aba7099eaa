using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BioTrack.Media;
using static BioTrack.VideoTracking.Boxes.Correlation.GradientHistograms;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>
/// A one-dimensional correlation filter over a ladder of boxes (DSST, Danelljan 2014). From rung to rung the width
/// and the height each change by a fixed factor: the same one to find size, opposite ones to find shape.
/// </summary>
internal sealed class SizeFilter
{
    private const int Rungs = 17, Frequencies = Rungs / 2 + 1;
    private const float LearningRate = 0.025f, Ridge = 0.01f;

    /// <summary>
    /// How much is removed of what all rungs share. Tapered, that part peaks on the middle rung whatever the target
    /// does, so the box lags. Without any of it the box jitters.
    /// </summary>
    private const float Centring = 0.7f;

    /// <summary>The fraction of the first sample that is never forgotten, so that size does not creep.</summary>
    private const float Anchor = 0.3f;

    /// <summary>σ of the wanted response.</summary>
    private const float PeakRungs = 1.06f;

    /// <summary>The side of the region described, in sides of the box and in cells.</summary>
    private const float Margin = 1.2f, TemplateCells = 6;

    private readonly float widthStep, heightStep;
    private readonly ImagePatch patch;
    private readonly GradientHistograms gradients;
    private readonly float[] features, power = new float[Frequencies];
    private readonly ComplexVector[][] sample, template, first;

    public SizeFilter(RgbImage frame, Box box, float widthStep, float heightStep)
    {
        (this.widthStep, this.heightStep) = (widthStep, heightStep);
        float stretch = Math.Clamp(box.Width / box.Size, 0.5f, 2);
        (int columns, int rows) =
            ((int)MathF.Round(TemplateCells * stretch), (int)MathF.Round(TemplateCells / stretch));
        patch = new ImagePatch(columns * CellPixels, rows * CellPixels);
        gradients = new GradientHistograms(columns, rows);
        features = new float[columns * rows * Channels];
        ComplexVector[][] NewSpectrum() =>
            [.. Enumerable.Range(0, Frequencies).Select(_ => new ComplexVector[2 * columns * rows])];
        (sample, template) = (NewSpectrum(), NewSpectrum());
        Blend(frame, box, 1);
        first = [.. template.Select(frequency => frequency.ToArray())];
    }

    /// <summary>The box that best fits the filter, less what the caller holds against it.</summary>
    public Box Fit(RgbImage frame, Box box, Func<Box, float> cost)
    {
        const float RungStep = 0.05f;
        Sample(frame, box);
        (float Real, float Imaginary)[] spectrum = [.. Enumerable.Range(0, Frequencies).Select(Correlate)];
        (float bestRung, float best) = (0, float.MinValue);
        for (int step = 0; step * RungStep <= Rungs / 4; step = step > 0 ? -step : 1 - step)
        {
            float rung = step * RungStep, score = -cost(AtRung(box, rung));
            for (int k = 0; k < Frequencies; k++)
            {
                (float sin, float cos) = float.SinCosPi(2 * k * rung / Rungs);
                score += spectrum[k].Real * cos - spectrum[k].Imaginary * sin;
            }

            if (score > best) (bestRung, best) = (rung, score);
        }

        return AtRung(box, bestRung);
    }

    public void Learn(RgbImage frame, Box box) => Blend(frame, box, LearningRate);

    private Box AtRung(Box box, float rung) => box.Scaled(MathF.Pow(widthStep, rung), MathF.Pow(heightStep, rung));

    [MethodImpl(Jit.Hot)]
    private (float Real, float Imaginary) Correlate(int k)
    {
        ComplexVector sum = default;
        for (int i = 0; i < sample[k].Length; i++)
            sum += sample[k][i].TimesConjugate(template[k][i] * (1 - Anchor) + first[k][i] * Anchor);

        // The transform of a Gaussian of height 1; each frequency but zero also stands for its negative.
        float width = MathF.PI * PeakRungs * k / Rungs;
        float wanted = (k == 0 ? 1 : 2) * MathF.Sqrt(MathF.Tau) * PeakRungs / Rungs * MathF.Exp(-2 * width * width);
        float gain = wanted / (power[k] + Ridge);
        return (Vector512.Sum(sum.Real) * gain, Vector512.Sum(sum.Imaginary) * gain);
    }

    [MethodImpl(Jit.Hot)]
    private void Blend(RgbImage frame, Box box, float rate)
    {
        Sample(frame, box);
        for (int k = 0; k < Frequencies; k++)
        {
            Vector512<float> sum = default;
            for (int i = 0; i < sample[k].Length; i++)
            {
                template[k][i] += (sample[k][i] - template[k][i]) * rate;
                sum += sample[k][i].Power;
            }

            power[k] = float.Lerp(power[k], Vector512.Sum(sum), rate);
        }
    }

    /// <summary>Describes each rung and transforms along the ladder, which is too short to need an FFT.</summary>
    [MethodImpl(Jit.Hot)]
    private void Sample(RgbImage frame, Box box)
    {
        foreach (ComplexVector[] frequency in sample) Array.Clear(frequency);
        ReadOnlySpan<Vector512<float>> vectors = MemoryMarshal.Cast<float, Vector512<float>>(features);
        for (int rung = -Rungs / 2; rung <= Rungs / 2; rung++)
        {
            patch.Sample(frame, AtRung(box, rung).Scaled(Margin));
            gradients.Describe(patch, features);
            float taper = (1 + float.CosPi(2f * rung / Rungs)) / 2;
            for (int k = 0; k < Frequencies; k++)
            {
                (float sin, float cos) = float.SinCosPi(-2f * k * rung / Rungs);

                // The taper's own transform is 1, 1/2, 0, 0 and so on, so this takes the mean rung off every rung.
                (float re, float im) = (taper * (cos - Centring * Math.Max(0, 1 - k / 2f)), taper * sin);
                Span<ComplexVector> sums = sample[k];
                for (int i = 0; i < sums.Length; i++) sums[i] += new ComplexVector(vectors[i] * re, vectors[i] * im);
            }
        }
    }
}
