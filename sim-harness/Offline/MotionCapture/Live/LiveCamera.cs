using BioTrack.Media;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Live;

internal enum LiveCameraState
{
    Connecting,
    Running,
    Lost,
    Ended,
}

/// <summary>
/// A calibrated camera that delivers pictures on a thread of its own, and the search for features in them.
/// </summary>
internal abstract class LiveCamera(CalibratedCamera calibration) : IDisposable
{
    /// <summary>Told in a sentence when it drops out, returns or ends.</summary>
    public event Action<string>? Noticed;

    public CalibratedCamera Calibration { get; } = calibration;
    public LiveCameraState State { get; private set; }

    /// <summary>Why it is not running.</summary>
    public string? Problem { get; private set; }

    public int Dropouts { get; private set; }
    public long Frames { get; private set; }

    /// <summary>The last picture that was searched, and what was found in it.</summary>
    public CameraPreview? Latest { get; private set; }

    /// <summary>Set before the first picture is delivered.</summary>
    protected FeatureDetector? Detector { get; set; }

    /// <summary>Delivers pictures with their times until it ends or is cancelled.</summary>
    public abstract void Run(LiveClock clock, Action<RgbImage?, double> deliver, CancellationToken cancel);

    public List<Feature> Detect(RgbImage image)
    {
        int restarts = Detector!.Restarts;
        Latest = new CameraPreview(image, Detector.Find(image));
        Frames++;
        if (Detector.Restarts > restarts)
            Notice("shows another picture now, so its background is taken anew. Did it move?");
        return Latest.Features;
    }

    public virtual void Dispose() { }

    protected void Enter(LiveCameraState state, string? problem = null)
    {
        LiveCameraState before = State;
        (Problem, State) = (problem, state);
        if (state == before) return;
        if (state == LiveCameraState.Lost && before == LiveCameraState.Running) Dropouts++;
        if (state == LiveCameraState.Lost) Notice($"gives no pictures ({problem}). Trying again.");
        else if (before == LiveCameraState.Lost) Notice("is back.");
        else if (problem is not null) Notice($"has ended ({problem}).");
    }

    private void Notice(string what) => Noticed?.Invoke($"camera '{Calibration.Name}' {what}");
}
