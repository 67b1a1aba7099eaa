using BioTrack.Media;

namespace BioTrack.MotionCapture.Recordings;

/// <summary>
/// A camera's picture for one frame of the steady clock that all cameras of a recording have in common.
/// </summary>
/// <param name="Image">Null if it took none near that time.</param>
/// <param name="OffsetFrames">How much later than the frame it was taken.</param>
internal readonly record struct PlacedImage(RgbImage? Image, double OffsetFrames)
{
    // Containers round their time stamps, often to milliseconds. So small an offset is that rounding.
    private const double RoundingFrames = 0.07;

    // A picture whose frame is taken may have the next, or jitter about half a frame would lose every other one.
    private const double MaxEarlyFrames = 0.75;

    /// <summary>One for each frame in turn. Pictures without time stamps take a frame each.</summary>
    public static IEnumerable<PlacedImage> Of(IEnumerable<VideoFrame> video, double? framesPerSecond)
    {
        long next = 0;
        foreach (VideoFrame picture in video)
        {
            double due = picture.TimeS * framesPerSecond ?? picture.Number;
            if (picture.Image is null || due < next - MaxEarlyFrames) continue;
            for (; next < Math.Round(due); next++) yield return default;
            double offset = due - next++;
            yield return new PlacedImage(picture.Image, Math.Abs(offset) < RoundingFrames ? 0 : offset);
        }
    }
}
