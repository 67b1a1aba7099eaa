using System.Collections.Concurrent;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Rendering.Room;

/// <summary>
/// Repeating patterns for floors, in RGB. A texel of <see cref="Neutral"/> leaves the floor's own colour as it is.
/// Each is painted once and shared.
/// </summary>
internal static class FloorTextures
{
    public const int Side = 256;
    public const float Neutral = 128;

    /// <summary>The width of a plank or a tile.</summary>
    public const int PatternTexels = 32;

    private const int Variants = 6, Patterns = Side / PatternTexels;

    private static readonly ConcurrentDictionary<(FloorKind? Kind, int Variant), Lazy<Texture>> Painted = new();

    public static Texture Of(FloorKind kind, SeededRandom random) => Find(kind, random.Below(Variants));

    public static Texture Rug(SeededRandom random) => Find(null, random.Below(Variants));

    private static Texture Find(FloorKind? kind, int variant) =>
        Painted.GetOrAdd((kind, variant), _ => new Lazy<Texture>(() =>
        {
            var random = new SeededRandom(variant, $"floor {kind}");
            Func<int, int, Vector4> brightness = kind switch
            {
                FloorKind.Planks => Planks(random),
                FloorKind.Tiles => Tiles(random, isChequered: variant == 0, hasPaleJoints: variant % 2 == 1),
                FloorKind.Carpet => Carpet(random),
                _ => Stripes(random, isChecked: variant % 2 == 0),
            };
            return new Texture(Side, Side, (x, y) => brightness(x, y) * Neutral);
        })).Value;

    /// <summary>Boards along Y, each of its own tone, with grain, dark gaps and staggered ends.</summary>
    private static Func<int, int, Vector4> Planks(SeededRandom random)
    {
        const float Gap = 0.62f;
        Vector4[] tones = [.. Enumerable.Range(0, 2 * Patterns).Select(_ => Tone(random, 0.075f, 0.015f))];
        int[] ends = [.. Enumerable.Range(0, Patterns).Select(_ => random.Below(Side))];
        Func<int, int, float> grain = Noise(random, 128, 8), figure = Noise(random, 32, 4);
        return (x, y) =>
        {
            (int plank, int across) = Math.DivRem(x, PatternTexels);
            (int board, int along) = Math.DivRem((y + ends[plank]) % Side, Side / 2);
            float wood = 1 + (0.05f * grain(x, y)) + (0.04f * figure(x, y));
            return tones[(2 * plank) + board] * (across == 0 || along == 0 ? Gap : wood);
        };
    }

    private static Func<int, int, Vector4> Tiles(SeededRandom random, bool isChequered, bool hasPaleJoints)
    {
        Vector4[] tones = [.. Enumerable.Range(0, Patterns * Patterns).Select(_ => Tone(random, 0.04f, 0.008f))];
        Func<int, int, float> cloud = Noise(random, 32, 32);
        return (x, y) =>
        {
            ((int column, int across), (int row, int down)) =
                (Math.DivRem(x, PatternTexels), Math.DivRem(y, PatternTexels));
            if (across == 0 || down == 0) return new Vector4(hasPaleJoints ? 1.2f : 0.72f);
            float chequer = isChequered && (column + row) % 2 == 0 ? 0.6f : 1;
            return tones[(row * Patterns) + column] * chequer * (1 + (0.03f * cloud(x, y)));
        };
    }

    /// <summary>Fine speckle, and broad patches where the pile lies another way.</summary>
    private static Func<int, int, Vector4> Carpet(SeededRandom random)
    {
        Func<int, int, float> tufts = Noise(random, Side, Side), pile = Noise(random, 8, 8);
        return (x, y) => new Vector4(1 + (0.1f * tufts(x, y)) + (0.04f * pile(x, y)));
    }

    private static Func<int, int, Vector4> Stripes(SeededRandom random, bool isChecked)
    {
        Vector4[] bands = [.. Enumerable.Range(0, Patterns).Select(_ => Tone(random, 0.16f, 0.08f))];
        Func<int, int, Vector4> weave = Carpet(random);
        return (x, y) => weave(x, y) * (bands[x / PatternTexels] + bands[(isChecked ? y : x) / PatternTexels]) / 2;
    }

    private static Vector4 Tone(SeededRandom random, float brightnessSigma, float tintSigma) =>
        new Vector4(1 + (brightnessSigma * random.Normal()))
        + (new Vector4(random.Normal(), 0, random.Normal(), 0) * tintSigma);

    /// <summary>Normal values on a lattice that wraps round, blended between its points.</summary>
    private static Func<int, int, float> Noise(SeededRandom random, int columns, int rows)
    {
        float[] lattice = [.. Enumerable.Range(0, columns * rows).Select(_ => random.Normal())];
        return (x, y) =>
        {
            ((int column, int right), (int row, int down)) =
                (Math.DivRem(x * columns, Side), Math.DivRem(y * rows, Side));
            float At(int across, int below) =>
                lattice[((row + below) % rows * columns) + ((column + across) % columns)];
            float Along(int below) => At(0, below) + ((At(1, below) - At(0, below)) * right / Side);
            return Along(0) + ((Along(1) - Along(0)) * down / Side);
        };
    }
}
