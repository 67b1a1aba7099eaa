namespace BioTrack.Core.Learning;

/// <summary>Weights are whole thousandths, so that two bytes store one exactly.</summary>
internal static class Weight
{
    public const int One = 1000;

    /// <summary>Above zero, since distances are divided by weights, and high enough for α to raise it again.</summary>
    public const int Least = 10;

    public const int Most = ushort.MaxValue;

    /// <summary>The weight times the factor, held between <see cref="Least"/> and <see cref="Most"/>.</summary>
    public static ushort Scale(int weight, float factor)
    {
        float scaled = weight * factor + 0.5f;
        if (scaled < Least) return Least;
        return scaled > Most ? (ushort)Most : (ushort)scaled;
    }
}
