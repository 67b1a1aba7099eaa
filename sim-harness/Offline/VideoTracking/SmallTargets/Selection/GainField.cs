using System.Runtime.CompilerServices;

namespace BioTrack.VideoTracking.SmallTargets.Selection;

/// <summary>Takes the target to be where response times gain is greatest (equation 24).</summary>
internal abstract class GainField(int width, int height, float threshold) : ITargetTracker
{
    /// <summary>Table 2's output threshold.</summary>
    public const float PaperThreshold = 0.001f;

    protected const float FullGain = 625;

    private readonly Plane modulated = new(width, height);

    protected Plane Gain { get; } = Ones(width, height);

    [MethodImpl(Jit.Hot)]
    public virtual TargetDetection? Update(Plane response)
    {
        for (int y = 0; y < response.Height; y++)
        {
            VectorRow input = response.Vectors(y), gains = Gain.Vectors(y), output = modulated.Vectors(y);
            for (nint x = 0, end = response.Width; x < end; x += VectorRow.Step) output[x] = input[x] * gains[x];
        }

        return modulated.Peak() is TargetDetection peak && peak.Response > threshold
            ? peak with { Response = response[(int)peak.X, (int)peak.Y] }
            : null;
    }

    public virtual void Recentre(double pixels) { }

    private static Plane Ones(int width, int height)
    {
        var plane = new Plane(width, height);
        for (int y = 0; y < height; y++) plane.Row(y).Fill(1);
        return plane;
    }
}

/// <summary>Equation 23: a fixed high gain in the middle columns.</summary>
internal sealed class ConstantGain : GainField
{
    private const double PaperHalfWidthPixels = 5;

    public ConstantGain(
        int width, int height, float threshold = PaperThreshold, double halfWidthPixels = PaperHalfWidthPixels)
        : base(width, height, threshold)
    {
        foreach (int x in Enumerable.Range(0, width).Where(x => Math.Abs(x - (width - 1) / 2.0) < halfWidthPixels))
        {
            for (int y = 0; y < height; y++) Gain[x, y] = FullGain;
        }
    }
}
