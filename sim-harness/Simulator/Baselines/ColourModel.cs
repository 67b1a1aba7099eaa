using BioTrack.Simulator.World.Rendering;

namespace BioTrack.Simulator.Baselines;

/// <summary>The target's colours as a rival knows them. A pixel matches at any likely brightness.</summary>
internal sealed class ColourModel(params Vector4[] colours)
{
    public const int None = -1;

    private const float Dimmest = 0.45f, Brightest = 1.3f, Tolerance = 20;

    // Brightness counts for less than hue: a far target's pixels are mixed with what lies behind it.
    private static readonly Vector4 Weights = new(0.4f, 1, 1, 0);

    private readonly Vector4[] _colours = [.. colours.Select(colour => (colour - Yuv.Black) * Weights)];

    public int Count => _colours.Length;

    /// <summary>Which colour a pixel has, or <see cref="None"/>.</summary>
    public int Classify(ReadOnlySpan<byte> frame, int x, int y)
    {
        Vector4 pixel = (Yuv.At(frame, x, y) - Yuv.Black) * Weights;
        for (int index = 0; index < _colours.Length; index++)
        {
            Vector4 colour = _colours[index];
            float projection = Vector4.Dot(pixel, colour) / MathF.Max(1, colour.LengthSquared());
            float light = Math.Clamp(projection, Dimmest, Brightest);
            if (Vector4.Distance(pixel, colour * light) < Tolerance * light) return index;
        }

        return None;
    }
}
