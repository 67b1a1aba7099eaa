using System.Numerics;

namespace BioTrack.Studies.Hap;

/// <summary>What lies across the middle of a <see cref="CoverClip"/>.</summary>
internal enum CoverKind
{
    /// <summary>Slats that hide 50% to 90% of the target. Mean shift is drawn to the gaps.</summary>
    Fence,

    /// <summary>A wall, with a still object in one of the target's two colours before it.</summary>
    LookAlike,

    /// <summary>A bush with the target's colours in 10% to 40% of its leaves, like the paper's noise.</summary>
    Foliage,

    /// <summary>Dappled shade darkens 40% to 90% of the target: λ falls while mean shift is right.</summary>
    Shadow,
}

/// <summary>
/// A yellow and blue square, like the paper's toy, passes something that lowers λ without leaving a blank view.
/// </summary>
internal sealed class CoverClip : SyntheticClip
{
    private const int Yellow = 0xF0D020, Blue = 0x2040D0, Floor = 0xA0A0A0, Dark = 0x304020;
    private const int LeafPixels = 20, DapplePixels = 8, PatternSide = 64;

    private readonly float widthPixels, fraction, slatPitchPixels;
    private readonly Vector2 lookAlike;
    private readonly float[] pattern = new float[PatternSide * PatternSide];

    public CoverClip(Random random, CoverKind kind)
        : base(random, Between(random, 0.5f, 1.5f) * UsualSpeedPixels, headingRadians: 0)
    {
        Kind = kind;
        (float widths, fraction) = kind switch
        {
            CoverKind.Fence => (Between(random, 3, 5), Between(random, 0.5f, 0.9f)),
            CoverKind.LookAlike => (Between(random, 1, 3), 0),
            CoverKind.Foliage => (Between(random, 1, 3), Between(random, 0.1f, 0.4f)),
            _ => (Between(random, 3, 5), Between(random, 0.4f, 0.9f)),
        };
        (widthPixels, slatPitchPixels) = (widths * TargetPixels, Between(random, 0.5f, 2) * TargetPixels);
        lookAlike = new Vector2(FramePixels / 2)
            + new Vector2(Between(random, -0.5f, 0.5f) * widthPixels, Between(random, -0.75f, 0.75f) * TargetPixels);
        for (int i = 0; i < pattern.Length; i++) pattern[i] = random.NextSingle();
    }

    public CoverKind Kind { get; }

    protected override ColourField ViewOf(Vector2 target) => (x, y) =>
    {
        int behind = !OnSquare(x, y, target) ? Floor : y < target.Y ? Yellow : Blue;
        if (Kind == CoverKind.LookAlike && OnSquare(x, y, lookAlike)) return Yellow;
        if (Math.Abs(x - FramePixels / 2) >= widthPixels / 2) return behind;
        return Kind switch
        {
            CoverKind.Fence => x % slatPitchPixels < fraction * slatPitchPixels ? Dark : behind,
            CoverKind.LookAlike => Dark,
            CoverKind.Foliage => Pattern(x, y, LeafPixels) is var leaf && leaf >= fraction ? Dark
                : leaf < fraction / 2 ? Yellow : Blue,
            _ => Pattern(x, y, DapplePixels) < fraction ? Dark : behind,
        };
    };

    private static float Between(Random random, float least, float most) =>
        float.Lerp(least, most, random.NextSingle());

    /// <summary>A random number from 0 to 1 for each square of a grid.</summary>
    private float Pattern(float x, float y, int sidePixels) =>
        pattern[((int)y / sidePixels & PatternSide - 1) * PatternSide + ((int)x / sidePixels & PatternSide - 1)];
}
