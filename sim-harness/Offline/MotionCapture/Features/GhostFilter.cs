using System.Numerics;
using BioTrack.Media;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Features;

/// <summary>
/// Removes ghosts: blobs where the background holds an object that has since left. Across a blob's outline, the
/// difference from the background takes a step. The frame has all of that step for an object and none for a ghost,
/// whatever the floor's pattern.
/// </summary>
internal sealed class GhostFilter
{
    private const float MaxStepFraction = 0.35f;

    // How far an edge is blurred beyond the blob.
    private const int RimPixels = 3;

    // An object on its way out is one blob with its ghost, and must not be learned with it.
    private const int StillFramesToAbsorb = 10;
    private const double StillPixels = 0.7;

    private List<(Pixel Centre, int StillFrames)> known = [];

    /// <summary>
    /// Takes the ghosts out of a frame's blobs, and out of the background once they have stood still.
    /// </summary>
    public void Remove(List<ForegroundBlob> blobs, RgbImage frame, BackgroundModel background)
    {
        List<(Pixel Centre, int StillFrames)> found = [];
        foreach (ForegroundBlob ghost in blobs.FindAll(blob => IsGhost(blob, frame, background)))
        {
            blobs.Remove(ghost);
            int match = known.FindIndex(each => each.Centre.DistanceTo(ghost.Feature.Centre) < StillPixels);
            (Pixel centre, int stillFrames) = match < 0 ? (ghost.Feature.Centre, 0) : known[match];
            if (stillFrames < StillFramesToAbsorb) found.Add((centre, stillFrames + 1));
            else Absorb(ghost, frame, background);
        }

        known = found;
    }

    private static bool IsGhost(ForegroundBlob blob, RgbImage frame, BackgroundModel background)
    {
        float inFrame = 0, total = 0;
        foreach ((int u, int v, int right, int down) in blob.Outline())
        {
            (int inside, int outside) = (Index(frame, u, v), Index(frame, u + right * RimPixels, v + down * RimPixels));
            Vector3 frameStep = ColourVectors.At(frame, inside) - ColourVectors.At(frame, outside);
            Vector3 step = frameStep - (background.Expected(inside) - background.Expected(outside));
            (inFrame, total) = (inFrame + Vector3.Dot(frameStep, step), total + step.LengthSquared());
        }

        return inFrame < MaxStepFraction * total;
    }

    private static void Absorb(ForegroundBlob ghost, RgbImage frame, BackgroundModel background)
    {
        IEnumerable<int> withRim =
            from pixel in ghost.Pixels
            from v in Enumerable.Range(pixel.V - RimPixels, 2 * RimPixels + 1)
            from u in Enumerable.Range(pixel.U - RimPixels, 2 * RimPixels + 1)
            select Index(frame, u, v);
        foreach (int pixel in withRim.Distinct()) background.Absorb(frame, pixel);
    }

    private static int Index(RgbImage frame, int u, int v) =>
        Math.Clamp(v, 0, frame.Height - 1) * frame.Width + Math.Clamp(u, 0, frame.Width - 1);
}
