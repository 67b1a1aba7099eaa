using System.Text.RegularExpressions;
using BioTrack.Files;
using BioTrack.Media;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Recordings;

namespace BioTrack.MotionCapture.Live;

/// <summary>
/// A camera or stream that ffmpeg opens, and opens again whenever it ends or falls silent. Its background outlasts a
/// dropout, so that an object that waits meanwhile is still seen.
/// </summary>
/// <param name="framesPerSecond">What to ask a device for.</param>
internal sealed partial class StreamCamera(
    CameraFootage footage, string address, double? framesPerSecond, double threshold)
    : LiveCamera(footage.Camera)
{
    // A camera's first pictures come before its exposure has settled, and a stream's in a burst.
    private const int SettlingFrames = 10;

    // ffmpeg may study a stream for five seconds before it gives a picture.
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan StallTimeout = TimeSpan.FromSeconds(3), RetryPause = TimeSpan.FromSeconds(1);

    private readonly RgbImage? emptyArena = footage.ReadEmptyArena(levels: null);

    public override void Run(LiveClock clock, Action<RgbImage?, double> deliver, CancellationToken cancel)
    {
        do
        {
            string problem;
            try
            {
                problem = Read(clock, deliver, cancel);
            }
            catch (InputException e)
            {
                problem = e.Message;
            }

            if (!cancel.IsCancellationRequested)
                Enter(LiveCameraState.Lost, Password().Replace(problem, "://").TrimEnd('.'));
        }
        while (!cancel.WaitHandle.WaitOne(RetryPause));
    }

    /// <summary>Reads one connection to its end, and returns why it ended.</summary>
    private string Read(LiveClock clock, Action<RgbImage?, double> deliver, CancellationToken cancel)
    {
        using var source = new LiveSource(address, (Calibration.Width, Calibration.Height), framesPerSecond);
        using var watchdog = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        using CancellationTokenRegistration stop = watchdog.Token.Register(source.Dispose);
        watchdog.CancelAfter(ConnectTimeout);
        for (long count = 1; source.Next() is { Image: RgbImage image } frame; count++)
        {
            if ((image.Width, image.Height) != (Calibration.Width, Calibration.Height))
                throw footage.WrongSize(address, image.Width, image.Height);
            if (Detector is null)
            {
                if (count == SettlingFrames) Detector = FeatureDetector.StartingFrom(image, emptyArena, threshold);
                continue;
            }

            // Time of arrival, because many streams have made-up time stamps and no two have a common clock.
            watchdog.CancelAfter(StallTimeout);
            Enter(LiveCameraState.Running);
            deliver(image, clock.At(frame.DecodedAt));
        }

        return watchdog.IsCancellationRequested ? "it fell silent" : source.Error ?? "the stream ended";
    }

    [GeneratedRegex(@"://[^/\s]*@")]
    private static partial Regex Password();
}
