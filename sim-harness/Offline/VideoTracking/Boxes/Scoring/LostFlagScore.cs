namespace BioTrack.VideoTracking.Boxes.Scoring;

/// <summary>How well the lost flag matches the truth. A rate with no frames to count is null.</summary>
internal sealed class LostFlagScore
{
    /// <summary>With less overlap than this, a box is on something else.</summary>
    private const float OnTargetOverlap = 0.1f;

    private int hits, falseAlarms;

    /// <summary>Frames in which the target is hidden or the box is on something else.</summary>
    public int OffTargetFrames { get; private set; }

    public int OnTargetFrames { get; private set; }

    /// <summary>The fraction of the frames off the target that are flagged.</summary>
    public double? Recall => Fraction(hits, OffTargetFrames);

    /// <summary>The fraction of the flagged frames that are off the target.</summary>
    public double? Precision => Fraction(hits, hits + falseAlarms);

    /// <summary>The fraction of the frames on the target that are flagged.</summary>
    public double? FalseAlarmRate => Fraction(falseAlarms, OnTargetFrames);

    /// <param name="truth">Null where the target is hidden.</param>
    public void Add(Box found, bool isLost, Box? truth)
    {
        int flag = isLost ? 1 : 0;
        if (truth?.Overlap(found) >= OnTargetOverlap)
            (OnTargetFrames, falseAlarms) = (OnTargetFrames + 1, falseAlarms + flag);
        else
            (OffTargetFrames, hits) = (OffTargetFrames + 1, hits + flag);
    }

    private static double? Fraction(int part, int whole) => whole > 0 ? (double)part / whole : null;
}
