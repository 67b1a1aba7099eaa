namespace BioTrack.Media;

/// <summary>
/// The deep sample values that become black and white. One range serves a whole sequence: scaling each frame by
/// itself would make the background flicker whenever something hot or bright came into view.
/// </summary>
internal readonly record struct LevelRange(float Black, float White)
{
    /// <summary>How many frames, evenly spaced, stand for a sequence.</summary>
    public const int SurveyFrames = 16;

    /// <summary>A picture that spans this much of its format's range is ordinary, and is not stretched.</summary>
    private const float OrdinaryFraction = 0.5f;

    /// <summary>The bulk of a picture leaves out this fraction of its samples at each end.</summary>
    private const double TailFraction = 0.005;

    /// <summary>How far a small saturated patch may widen the range, in widths of the bulk.</summary>
    private const float MaxOutlierSpans = 1.5f;

    /// <summary>Room kept for single pixels beyond the range, so that a point target still stands out.</summary>
    private const float HeadroomFraction = 0.125f;

    private const int BulkSamples = 20_000;

    public bool IsStretched { get; private init; }

    /// <summary>Stops reading as soon as the pictures prove to be ordinary ones.</summary>
    public static LevelRange Of(IEnumerable<DeepRaster> pictures)
    {
        (float black, float white) = (float.PositiveInfinity, float.NegativeInfinity);
        foreach (DeepRaster picture in pictures)
        {
            if (InUse(picture) is not (float low, float high)) continue;
            (black, white) = (Math.Min(black, low), Math.Max(white, high));
            if (white - black >= OrdinaryFraction * picture.FullScale) return new LevelRange(0, picture.FullScale);
        }

        return white > black ? new LevelRange(black, white) { IsStretched = true } : new LevelRange(0, ushort.MaxValue);
    }

    private static (float Low, float High)? InUse(DeepRaster picture)
    {
        List<float> sorted = [];
        for (long i = 0; i < BulkSamples; i++)
        {
            // A prime stride visits every column and channel.
            const int Stride = 7919;
            float sample = picture.Samples[i * Stride % picture.Samples.Length];
            if (float.IsFinite(sample)) sorted.Add(sample);
        }

        if (sorted.Count == 0) return null;
        sorted.Sort();
        int tail = (int)(TailFraction * sorted.Count);
        (float low, float high) = (sorted[tail], sorted[^(tail + 1)]);
        float reach = high > low ? MaxOutlierSpans * (high - low) : float.PositiveInfinity;

        (float least, float patchLow, float patchHigh, float greatest) = Extremes(picture);
        (low, high) = (Math.Clamp(patchLow, low - reach, low), Math.Clamp(patchHigh, high, high + reach));
        float headroom = high > low ? HeadroomFraction * (high - low) : float.PositiveInfinity;
        return (Math.Max(Math.Min(least, low), low - headroom), Math.Min(Math.Max(greatest, high), high + headroom));
    }

    /// <summary>
    /// The extremes of single samples, and of those that the neighbours to the right and below bear out. The second
    /// pair ignores dead pixels, dead columns and a camera's row of telemetry.
    /// </summary>
    private static (float Least, float PatchLow, float PatchHigh, float Greatest) Extremes(DeepRaster picture)
    {
        (float least, float patchLow) = (float.MaxValue, float.MaxValue);
        (float greatest, float patchHigh) = (float.MinValue, float.MinValue);
        float[] samples = picture.Samples;
        int right = picture.Channels, below = picture.Channels * picture.Width;
        for (int i = 0; i + below < samples.Length; i++)
        {
            (float a, float b, float c) = (samples[i], samples[i + right], samples[i + below]);
            if (!float.IsFinite(a + b + c)) continue;
            (float min, float max) =
                (float.MinNative(a, float.MinNative(b, c)), float.MaxNative(a, float.MaxNative(b, c)));
            (least, patchLow) = (float.MinNative(least, min), float.MinNative(patchLow, max));
            (greatest, patchHigh) = (float.MaxNative(greatest, max), float.MaxNative(patchHigh, min));
        }

        return (least, patchLow, patchHigh, greatest);
    }
}
