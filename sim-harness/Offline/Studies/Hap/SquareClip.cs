using System.Numerics;
using MathNet.Numerics.Distributions;

namespace BioTrack.Studies.Hap;

/// <summary>
/// The paper's artificial video: a grey square crosses a white frame, behind a rectangle of grey noise.
/// </summary>
internal sealed class SquareClip : SyntheticClip
{
    private const float OccluderHeightPixels = 300;
    private const int White = 0xFFFFFF, Grey = 127, GreyToColour = 0x010101, NoiseSide = 512;

    private static readonly byte[] Noise = [.. Normal.Samples(new Random(0), Grey, Grey)
        .Take(NoiseSide * NoiseSide).Select(level => (byte)Math.Clamp(level, 0, byte.MaxValue))];

    private readonly float occluderPixels;
    private readonly int noiseShift;

    public SquareClip(
        Random random, float occluderPixels, float speedPixels = UsualSpeedPixels, float headingRadians = 0)
        : base(random, speedPixels, headingRadians) =>
        (this.occluderPixels, noiseShift) = (occluderPixels, random.Next(Noise.Length));

    protected override ColourField ViewOf(Vector2 target) => (x, y) =>
    {
        (float across, float down) = (Math.Abs(x - FramePixels / 2), Math.Abs(y - FramePixels / 2));
        if (across < occluderPixels / 2 && down < OccluderHeightPixels / 2)
            return Noise[((int)y * NoiseSide + (int)x + noiseShift) % Noise.Length] * GreyToColour;
        return OnSquare(x, y, target) ? Grey * GreyToColour : White;
    };
}
