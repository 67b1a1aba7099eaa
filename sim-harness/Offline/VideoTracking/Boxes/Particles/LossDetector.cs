namespace BioTrack.VideoTracking.Boxes.Particles;

/// <summary>
/// Equation 14 of Guo 2015: the target is lost once too few particles have been valid for several frames.
/// </summary>
internal sealed class LossDetector
{
    /// <summary>θ₀, stated as the similarity whose weight it is. The paper gives no value.</summary>
    public const float ValidSimilarity = 0.55f;

    /// <summary>γ: the fraction of particles that must be valid.</summary>
    private const float LostFactor = 0.15f;

    /// <summary>T: for how many frames in a row they must be too few.</summary>
    private const int LostFrames = 5;

    private int poorFrames;

    public bool IsLost => poorFrames >= LostFrames;

    public void Update(float[] similarities)
    {
        int valid = similarities.Count(similarity => similarity > ValidSimilarity);
        poorFrames = valid < LostFactor * similarities.Length ? poorFrames + 1 : 0;
    }
}
