namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>Judges a match by its share of the usual score, since no fixed threshold suits every target.</summary>
internal sealed class Confidence
{
    /// <summary>Below these shares: look elsewhere too and hold the size, stop learning, and stop following.</summary>
    private const float DoubtShare = 0.7f, LostShare = 0.55f, HopelessShare = 0.3f;

    /// <summary>
    /// It takes more to end a loss than to start one, or the first fair match in the clutter would be learned.
    /// </summary>
    private const float FoundShare = 0.7f;

    /// <summary>
    /// A distant match must have this share, and this many times the local score. Crowds are full of fair matches.
    /// </summary>
    private const float JumpShare = 0.7f, JumpLead = 1.5f;

    private const float UsualRate = 0.02f;

    /// <summary>
    /// While the target is lost the standard sinks, so that one whose look has changed for good is taken up again.
    /// </summary>
    private const float FadePerFrame = 0.99f;

    private float usual;
    private int framesSeen;

    /// <summary>For how many frames in a row the target has been lost.</summary>
    public int LostFrames { get; private set; }

    public bool Doubts(float score) => score < DoubtShare * usual;

    public bool IsHopeless(float score) => score < HopelessShare * usual;

    public bool WarrantsJump(float distant, float local) => distant > JumpShare * usual && distant > JumpLead * local;

    public void Judge(float score)
    {
        LostFrames = score < (LostFrames > 0 ? FoundShare : LostShare) * usual ? LostFrames + 1 : 0;
        usual = LostFrames > 0
            ? usual * FadePerFrame
            : float.Lerp(usual, score, Math.Max(UsualRate, 1f / ++framesSeen));
    }
}
