using System.Runtime.CompilerServices;
using BioTrack.Media;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>
/// The chance that a pixel belongs to the target, judged by its colour alone from histograms of the target and its
/// surroundings (as in Staple, Bertinetto 2016). It holds on where a template fails: in blur and in turns.
/// </summary>
internal sealed class ColourClassifier
{
    private const int Levels = 16, Bins = Levels * Levels * Levels;
    private const float LearningRate = 0.04f;

    /// <summary>The side of the region sampled, in sides of the box.</summary>
    private const float SurroundScale = 2.5f;

    /// <summary>
    /// Added to each colour's fraction of the surroundings, so that one barely seen does not count as the target's.
    /// </summary>
    private const float RareFraction = 0.0003f;

    private readonly float[] target = new float[Bins], surround = new float[Bins], chances = new float[Bins];
    private readonly ImagePatch patch = new(80, 80);
    private readonly float[] targetWeights, surroundWeights;

    public ColourClassifier(RgbImage frame, Box box)
    {
        // The corners of a box are mostly background, so its pixels count less toward its edge.
        targetWeights = Weights((x, y) => Math.Max(0, 1 - x * x - y * y));
        surroundWeights = Weights((x, y) => Math.Max(Math.Abs(x), Math.Abs(y)) > 1 ? 1 : 0);
        Blend(frame, box, 1);
    }

    public void Learn(RgbImage frame, Box box) => Blend(frame, box, LearningRate);

    /// <summary>Writes the chance of each pixel in one row of a patch.</summary>
    [MethodImpl(Jit.Hot)]
    public void Classify(ImagePatch pixels, int y, Span<float> row)
    {
        int start = pixels.IndexOf(0, y);
        for (int x = 0; x < row.Length; x++) row[x] = chances[Bin(pixels, start + x)];
    }

    [MethodImpl(Jit.Inline)]
    private static int Bin(ImagePatch pixels, int at) =>
        (Level(pixels.Red[at]) * Levels + Level(pixels.Green[at])) * Levels + Level(pixels.Blue[at]);

    private static int Level(float value) => float.ConvertToIntegerNative<int>(value * (Levels / 256f));

    /// <summary>Weights that sum to 1, from a function of position in which the box runs from -1 to 1.</summary>
    private float[] Weights(Func<float, float, float> weigh)
    {
        float Position(int pixel) => ((pixel + 0.5f) / patch.Width * 2 - 1) * SurroundScale;
        float[] weights = [.. Enumerable.Range(0, patch.Width * patch.Height)
            .Select(i => weigh(Position(i % patch.Width), Position(i / patch.Width)))];
        float sum = weights.Sum();
        return [.. weights.Select(weight => weight / sum)];
    }

    [MethodImpl(Jit.Hot)]
    private void Blend(RgbImage frame, Box box, float rate)
    {
        patch.Sample(frame, box.Scaled(SurroundScale));
        for (int bin = 0; bin < chances.Length; bin++)
            (target[bin], surround[bin]) = (target[bin] * (1 - rate), surround[bin] * (1 - rate));
        for (int i = 0; i < targetWeights.Length; i++)
        {
            int bin = Bin(patch, patch.IndexOf(i, 0));
            target[bin] += rate * targetWeights[i];
            surround[bin] += rate * surroundWeights[i];
        }

        for (int bin = 0; bin < chances.Length; bin++)
            chances[bin] = target[bin] / (target[bin] + surround[bin] + RareFraction);
    }
}
