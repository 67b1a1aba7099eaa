using BioTrack.Media;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>A frame in which the target was held, with its box and the usual score at the time.</summary>
internal sealed record Keyframe(RgbImage Frame, Box Box, float UsualScore);

/// <summary>
/// Notices a box that has stuck to the background. Its score cannot show that, because a still background matches
/// better than any target. What gives it away is that it was already there while the target was somewhere else.
/// </summary>
internal sealed class DriftDetector
{
    private const int FramesPerCheck = 5, MostKeyframes = 6;

    /// <summary>
    /// In target sizes: how little a stuck box moves between checks, and how far apart keyframes are.
    /// </summary>
    private const float StillSizes = 0.1f, KeyframeSizes = 0.25f;

    /// <summary>An earlier match is of the same thing if it has this overlap and this fraction of the score.</summary>
    private const float SamePlaceOverlap = 0.6f, SameScoreFraction = 0.7f;

    /// <summary>Boxes that overlap less than this are not on the same thing.</summary>
    private const float ElsewhereOverlap = 0.05f;

    private readonly List<Keyframe> keyframes = [];
    private Box lastChecked;
    private int frames;

    public DriftDetector(Keyframe first) => keyframes.Add(first);

    /// <summary>Whether an earlier frame shows the same thing in the same place.</summary>
    public static bool WasThere(BoxMatch match, RgbImage earlier, AppearanceModel model) =>
        model.Find(earlier, match.Box) is var before
        && before.Box.Overlap(match.Box) > SamePlaceOverlap && before.Score > SameScoreFraction * match.Score;

    /// <summary>
    /// Takes each frame in which the target seems held. If it is not, gives the keyframe to go back to.
    /// </summary>
    public Keyframe? Check(Keyframe now, float score, AppearanceModel model)
    {
        if (++frames % FramesPerCheck != 0) return null;
        Box box = now.Box;
        bool isStill = box.DistanceTo(lastChecked) < StillSizes * box.Size;
        lastChecked = box;

        int elsewhere = isStill ? keyframes.FindLastIndex(key => key.Box.Overlap(box) < ElsewhereOverlap) : -1;
        if (elsewhere >= 0 && WasThere(new BoxMatch(box, score), keyframes[elsewhere].Frame, model))
        {
            keyframes.RemoveRange(elsewhere + 1, keyframes.Count - elsewhere - 1);
            return keyframes[elsewhere];
        }

        if (box.DistanceTo(keyframes[^1].Box) > KeyframeSizes * box.Size) keyframes.Add(now);
        if (keyframes.Count > MostKeyframes) keyframes.RemoveAt(0);
        return null;
    }
}
