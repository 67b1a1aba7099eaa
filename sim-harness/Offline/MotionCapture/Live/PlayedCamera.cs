using BioTrack.Files;
using BioTrack.Media;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Recordings;

namespace BioTrack.MotionCapture.Live;

/// <summary>
/// A recording that stands in for a camera. All are paced by one clock, so their first frames are one instant however
/// long each took to open.
/// </summary>
internal sealed class PlayedCamera : LiveCamera
{
    private readonly IEnumerator<PlacedImage> images;
    private readonly List<PlacedImage> opening = [];
    private readonly double framesPerSecond;

    /// <param name="images">One for each frame. There must be a picture among them.</param>
    /// <param name="newDetector">Given the first picture.</param>
    public PlayedCamera(
        CalibratedCamera calibration,
        IEnumerable<PlacedImage> images,
        double framesPerSecond,
        Func<RgbImage, FeatureDetector> newDetector) : base(calibration)
    {
        (this.images, this.framesPerSecond) = (images.GetEnumerator(), framesPerSecond);
        while (Detector is null && this.images.MoveNext())
        {
            opening.Add(this.images.Current);
            if (this.images.Current.Image is RgbImage first) Detector = newDetector(first);
        }
    }

    public override void Run(LiveClock clock, Action<RgbImage?, double> deliver, CancellationToken cancel)
    {
        Enter(LiveCameraState.Running);
        try
        {
            for (long frame = 0; frame < opening.Count || images.MoveNext(); frame++)
            {
                double dueS = frame / framesPerSecond;
                if (cancel.WaitHandle.WaitOne(clock.MillisecondsUntil(dueS))) return;
                deliver((frame < opening.Count ? opening[(int)frame] : images.Current).Image, dueS);
            }

            Enter(LiveCameraState.Ended);
        }
        catch (InputException e)
        {
            Enter(LiveCameraState.Ended, e.Message.TrimEnd('.'));
        }
    }

    public override void Dispose()
    {
        images.Dispose();
        base.Dispose();
    }
}
