using BioTrack.Core.Settings;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Baselines;

/// <summary>The target's colours as a rival knows them. Lanes are Y, U and V, measured from black.</summary>
internal abstract class ColourModel(Vector4[] colours)
{
    public const int None = -1;

    public int Count => colours.Length;

    /// <summary>What was taught, or else the exact paints. Null if the scenario keeps them unknown.</summary>
    public static ColourModel? For(Scenario scenario)
    {
        int[] values = scenario.NewSettings().Values;
        if (values[Setting.TargetColours] == 0) return null;
        if (!scenario.BringUp.Teach)
        {
            Paint[] paints = [scenario.Target.LowerColour, scenario.Target.UpperColour];
            return new Exact([.. paints.Distinct().Select(paint => Yuv.From(paint) - Yuv.Black)]);
        }

        Vector4 Colour(int luma) => new Vector4(values[luma], values[luma + 1], values[luma + 2], 0) - Yuv.Black;
        Vector4[] taught = [Colour(Setting.LowerY), Colour(Setting.UpperY)];
        return new Taught(taught[..values[Setting.TargetColours]]);
    }

    /// <summary>Which colour a pixel has, or <see cref="None"/>.</summary>
    public int Classify(ReadOnlySpan<byte> frame, int x, int y)
    {
        Vector4 pixel = Yuv.At(frame, x, y) - Yuv.Black;
        for (int index = 0; index < colours.Length; index++)
            if (Matches(pixel, colours[index])) return index;
        return None;
    }

    protected abstract bool Matches(Vector4 pixel, Vector4 colour);

    /// <summary>The paint at any likely brightness.</summary>
    private sealed class Exact(Vector4[] colours) : ColourModel(colours)
    {
        private const float Dimmest = 0.45f, Brightest = 1.3f, Tolerance = 20;

        // Brightness counts for less than hue: a far target's pixels are mixed with what lies behind it.
        private static readonly Vector4 Weights = new(0.4f, 1, 1, 0);

        protected override bool Matches(Vector4 pixel, Vector4 colour)
        {
            (pixel, colour) = (pixel * Weights, colour * Weights);
            float light =
                Math.Clamp(Vector4.Dot(pixel, colour) / MathF.Max(1, colour.LengthSquared()), Dimmest, Brightest);
            return Vector4.Distance(pixel, colour * light) < Tolerance * light;
        }
    }

    /// <summary>
    /// The hue, and most of the saturation. One snapshot says little about brightness where the light comes from one
    /// side and the exposure is automatic.
    /// </summary>
    private sealed class Taught(Vector4[] colours) : ColourModel(colours)
    {
        private const float HueTangent = 0.32f, LeastSaturation = 0.5f;

        // Weaker chroma is mostly floor and noise, unless the taught colour is itself that weak.
        private const float LeastChroma = 23, LeastOfTaught = 0.8f;

        protected override bool Matches(Vector4 pixel, Vector4 colour)
        {
            float squared = (colour.Y * colour.Y) + (colour.Z * colour.Z);
            float along = (pixel.Y * colour.Y) + (pixel.Z * colour.Z);
            float across = (pixel.Y * colour.Z) - (pixel.Z * colour.Y);
            return MathF.Abs(across) < HueTangent * along
                && along * colour.X > LeastSaturation * squared * pixel.X
                && (along * along > LeastChroma * LeastChroma * squared || along > LeastOfTaught * squared);
        }
    }
}
