using BioTrack.Files;
using BioTrack.Media;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Tables;
using BioTrack.MotionCapture.Tracking;

namespace BioTrack.MotionCapture.Live;

/// <param name="Discarded">Pictures that were not searched because tracking had fallen behind.</param>
internal sealed record LiveCameraStatus(
    string Camera, LiveCameraState State, string? Problem, long Frames, long Discarded, int Dropouts,
    long Detections, long Used, double? MeanErrorPx);

/// <param name="HeightsHeld">Whether a single camera is left, so that z is not measured.</param>
internal sealed record LiveStatus(
    long Frames, int Objects, long Rows, DelaySummary? DelayMs, bool HeightsHeld, LiveCameraStatus[] Cameras,
    string[] Warnings);

/// <summary>Live tracking: pictures → sets → features → tracks → clients and the table.</summary>
internal sealed class LiveSession
{
    // Pictures that arrive in a burst were not taken at one instant, and the table's times must rise.
    private const double MinElapsedFrames = 0.1;

    private readonly double framesPerSecond;
    private readonly bool bodyAxis;
    private readonly FrameSynchroniser synchroniser;
    private readonly MultiObjectTracker tracker;
    private readonly DelayHistogram delays = new();
    private HashSet<int> liveIds = [];
    private EstimatesCsv? table;
    private double? lastTimeS;

    /// <param name="cameras">In the order of the rig's.</param>
    public LiveSession(CameraRig rig, IReadOnlyList<LiveCamera> cameras, double framesPerSecond, TrackerOptions options)
    {
        (Rig, Cameras, this.framesPerSecond, bodyAxis) = (rig, cameras, framesPerSecond, options.BodyAxis);
        synchroniser = new FrameSynchroniser(cameras.Select(camera => camera is PlayedCamera), framesPerSecond);
        tracker = new MultiObjectTracker(rig, options);
    }

    public CameraRig Rig { get; }
    public IReadOnlyList<LiveCamera> Cameras { get; }
    public EventBroadcaster Events { get; } = new();

    /// <summary>Safe from any thread, since it reads only counters. They may be a frame apart.</summary>
    public LiveStatus Status() => new(
        tracker.Frames, tracker.Objects, table?.Rows ?? 0, delays.Summary(), tracker.IsHoldingHeights,
        [.. Cameras.Zip(tracker.Views).Select((pair, index) => new LiveCameraStatus(
            pair.First.Calibration.Name, pair.First.State, pair.First.Problem, pair.First.Frames,
            synchroniser.Discarded(index), pair.First.Dropouts,
            pair.Second.Detections, pair.Second.Used, pair.Second.MeanErrorPixels))],
        [.. tracker.Warnings()]);

    /// <summary>Tracks until it is cancelled, the time is up or every camera has ended.</summary>
    /// <param name="rows">Gets the table, and is flushed after every frame.</param>
    public void Run(TextWriter rows, double? limitS, CancellationToken cancel)
    {
        table = new EstimatesCsv(rows, framesPerSecond, bodyAxis);
        WarmUp.Run();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        if (limitS is double seconds) stop.CancelAfter(TimeSpan.FromSeconds(seconds));
        var clock = new LiveClock();
        Task[] readers = [.. Cameras.Select((_, camera) => Task.Factory.StartNew(
            () => Read(camera, clock, stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning,
            TaskScheduler.Default))];
        try
        {
            while (synchroniser.Take(clock) is FrameSet set)
            {
                RequireSomeCamera();
                if (lastTimeS is not null || set.Images.Any(image => image is not null)) Track(set, clock);
            }

            rows.Flush();
            Publish([], new BraidEvents(tracker.Frames, null, null));
        }
        finally
        {
            stop.Cancel();
            for (int camera = 0; camera < Cameras.Count; camera++) synchroniser.End(camera);
            Task.WhenAll(readers).GetAwaiter().GetResult();
        }
    }

    private void Read(int camera, LiveClock clock, CancellationToken cancel)
    {
        try
        {
            Cameras[camera].Run(clock, (image, timeS) => synchroniser.Add(camera, image, timeS), cancel);
        }
        finally
        {
            synchroniser.End(camera);
        }
    }

    private void Track(FrameSet set, LiveClock clock)
    {
        var features = new List<Feature>?[Cameras.Count];
        Parallel.For(0, Cameras.Count, camera =>
            features[camera] = set.Images[camera] is RgbImage image ? Cameras[camera].Detect(image) : null);

        double timeS = Math.Max(set.TimeS, lastTimeS + MinElapsedFrames / framesPerSecond ?? set.TimeS);
        var frame = FeatureFrame.Of(tracker.Frames, features);
        (frame.Timestamp, frame.ElapsedFrames) = (clock.ToUnix(timeS), (timeS - lastTimeS) * framesPerSecond);
        lastTimeS = timeS;
        tracker.Add(frame);

        Publish([.. tracker.Latest], new BraidEvents(frame.Number, frame.Timestamp, clock.NowS - set.OldestS));
        if (frame.AbsentCameras.Length < Cameras.Count) delays.Add(1000 * (clock.NowS - set.OldestS));
        table!.Write(tracker.TakeConfirmed());
    }

    private void Publish(TrackEstimate[] estimates, BraidEvents events)
    {
        HashSet<int> ids = [.. estimates.Select(estimate => estimate.ObjectId)];
        foreach (int id in liveIds.Except(ids)) Events.Send(events.Death(id));
        foreach (TrackEstimate estimate in estimates)
        {
            if (!liveIds.Contains(estimate.ObjectId)) Events.Send(events.Birth(estimate, framesPerSecond));
            Events.Send(events.Update(estimate, framesPerSecond));
        }

        Events.Send(events.EndOfFrame());
        liveIds = ids;
    }

    // A camera that has worked may come back. If none ever has, the addresses are more likely wrong.
    private void RequireSomeCamera()
    {
        if (!Cameras.All(camera => camera is { State: LiveCameraState.Lost, Dropouts: 0 })) return;
        IEnumerable<string> causes = Cameras.Select(camera => $"'{camera.Calibration.Name}': {camera.Problem}");
        throw new InputException($"--camera: no camera gives pictures. {string.Join("; ", causes)}.");
    }
}
