using BioTrack.Media;

namespace BioTrack.VideoTracking.Boxes;

/// <summary>Follows the object that was boxed in a first frame.</summary>
internal interface IBoxTracker
{
    /// <summary>Whether the latest box is only a guess, because the object is hidden or gone.</summary>
    bool IsLost { get; }

    /// <summary>
    /// How well the latest box matches the object, from 0 to 1. It ranks frames, and is no probability.
    /// </summary>
    float Confidence { get; }

    /// <summary>
    /// Finds the object in the next frame. The tracker keeps some frames: do not draw on them.
    /// </summary>
    Box Track(RgbImage frame);
}
