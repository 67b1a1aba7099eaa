namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>Judges a match by its fraction of the usual score, since no fixed threshold suits every target.</summary>
internal sealed class MatchQuality
{
    /// <summary>
    /// Below these fractions: look elsewhere too and hold the size, stop learning, and stop following.
    /// </summary>
    private const float WeakFraction = 0.7f, LostFraction = 0.55f, HopelessFraction = 0.3f;

    /// <summary>
    /// It takes more to end a loss than to start one, or the first fair match in the clutter would be learned.
    /// </summary>
    private const float FoundFraction = 0.7f;

    /// <summary>
    /// A distant match must have this fraction, and this many times the local score. Crowds are full of fair matches.
    /// </summary>
    private const float JumpFraction = 0.7f, JumpFactor = 1.5f;

    private const float UsualRate = 0.02f;

    /// <summary>
    /// While the target is lost the standard sinks, so that one whose look has changed for good is taken up again.
    /// </summary>
    private const float FadePerFrame = 0.99f;

    private float usual;
    private int framesSeen;

    /// <summary>For how many frames in a row the target has been lost.</summary>
    public int LostFrames { get; private set; }

    public bool IsWeak(float score) => score < WeakFraction * usual;

    public bool IsHopeless(float score) => score < HopelessFraction * usual;

    public bool WarrantsJump(float distant, float local) =>
        distant > JumpFraction * usual && distant > JumpFactor * local;

    public void Update(float score)
    {
        LostFrames = score < (LostFrames > 0 ? FoundFraction : LostFraction) * usual ? LostFrames + 1 : 0;
        usual = LostFrames > 0
            ? usual * FadePerFrame
            : float.Lerp(usual, score, Math.Max(UsualRate, 1f / ++framesSeen));
    }
}
