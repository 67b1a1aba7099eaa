namespace BioTrack.VideoTracking.Boxes.Particles;

/// <summary>
/// Equation 15 of Guo 2015: the first look, which is never forgotten, blended with the mean of a few recent ones.
/// Swapping the oldest sample for the latest in that mean is the equation's "− oldest + latest".
/// </summary>
internal sealed class AnchoredTemplate(float[] first)
{
    /// <summary>H: how many recent samples are kept.</summary>
    private const int RecentSamples = 5;

    /// <summary>μ: the fraction of the first sample.</summary>
    private const float Anchor = 0.3f;

    private readonly Queue<float[]> recent = new(Enumerable.Repeat(first, RecentSamples));

    public float[] Fractions { get; } = [.. first];

    public void Add(float[] latest)
    {
        recent.Dequeue();
        recent.Enqueue(latest);
        for (int bin = 0; bin < first.Length; bin++) Fractions[bin] = Anchor * first[bin];
        foreach (float[] sample in recent)
        {
            for (int bin = 0; bin < first.Length; bin++) Fractions[bin] += (1 - Anchor) / RecentSamples * sample[bin];
        }
    }
}
