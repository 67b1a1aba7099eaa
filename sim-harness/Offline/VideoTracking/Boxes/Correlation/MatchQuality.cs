namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>Judges a match by its fraction of the usual score, since no fixed threshold suits every target.</summary>
internal sealed class MatchQuality
{
    /// <summary>
    /// Below these fractions: look elsewhere too and hold the size, stop learning, and stop following.
    /// </summary>
    private const float WeakFraction = 0.7f, PoorFraction = 0.55f, HopelessFraction = 0.3f;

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

    /// <summary>
    /// A short, shallow dip is usually blur or a turn, with the box still right. A deeper or longer one is a loss.
    /// </summary>
    private const float LostConfidence = 0.47f;

    private const int LostAfterPoorFrames = 8;

    /// <summary>A match this good ends a loss, whatever else is known about it.</summary>
    private const float CertainFraction = 0.9f;

    /// <summary>The running mean of the score while the target is held, sinking while it is lost.</summary>
    private float usual;

    private int framesSeen;

    /// <summary>The running mean as it was when the target was last held.</summary>
    public float UsualScore { get; private set; }

    /// <summary>The latest score as a fraction of the usual one, from 0 to 1.</summary>
    public float Confidence { get; private set; } = 1;

    /// <summary>For how many frames in a row the match has been too poor to learn from.</summary>
    public int PoorFrames { get; private set; }

    public bool IsLost { get; private set; }

    public static MatchQuality Lost(float usualScore) =>
        new() { usual = usualScore, UsualScore = usualScore, PoorFrames = 1, IsLost = true, Confidence = 0 };

    public bool BarelyEndsLoss(float score) =>
        PoorFrames > 0 && score >= FoundFraction * usual && score < CertainFraction * UsualScore;

    public bool IsWeak(float score) => score < WeakFraction * usual;

    public bool IsHopeless(float score) => score < HopelessFraction * usual;

    public bool WarrantsJump(float distant, float local) =>
        distant > JumpFraction * usual && distant > JumpFactor * local;

    public void Update(float score)
    {
        PoorFrames = score < (PoorFrames > 0 ? FoundFraction : PoorFraction) * usual ? PoorFrames + 1 : 0;
        Confidence = UsualScore > 0 ? Math.Clamp(score / UsualScore, 0, 1) : 1;
        IsLost = PoorFrames > 0 && (IsLost || Confidence < LostConfidence || PoorFrames >= LostAfterPoorFrames);
        if (PoorFrames > 0) usual *= FadePerFrame;
        else UsualScore = usual = float.Lerp(usual, score, Math.Max(UsualRate, 1f / ++framesSeen));
    }
}
