using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>
/// Follows any number of objects through the features of many cameras (Straw, section 3). Frames go in one by one;
/// estimates come out in order of frame, as soon as their track is confirmed.
/// </summary>
internal sealed class MultiObjectTracker
{
    // The noise of a feature's centre is learned, within these bounds. The least is the paper's R.
    private const double FirstNoisePixels = 2, MinNoisePixels = 1, MaxNoisePixels = 10;
    private const double NoiseRate = 0.005;

    // A tentative track this close to a known object is taken for a second feature on its body.
    private const double DuplicateSigmas = 10;

    // A longer gap keeps its object's number but gets no rows: a prediction so old is not a measurement.
    private const int MaxPredictedFrames = 6;

    // A camera without a picture for longer has dropped out, and is not merely slower than the others.
    private const int MaxFramesAbsent = 10;

    private const int MaxTracks = 2000;
    private const int MaxFramesUnconfirmed = 500;

    private readonly CameraRig rig;
    private readonly TrackerOptions options;
    private readonly bool tracksHeight;
    private readonly CameraView[] views;
    private readonly TrackingVolume volume;
    private readonly TrackInitiator initiator;
    private readonly List<ObjectTrack> tracks = [];
    private readonly PriorityQueue<TrackEstimate, (long Frame, int Id)> confirmed = new();
    private double noiseVariance = FirstNoisePixels * FirstNoisePixels;
    private long lastFrame, framesHoldingHeights;
    private double lastHeightM, framesWithoutPicture;

    public MultiObjectTracker(CameraRig rig, TrackerOptions options)
    {
        (this.rig, this.options) = (rig, options);
        double? planeHeight = options.PlaneHeight ?? (rig.Cameras.Count == 1 ? 0 : null);
        rig.RequireDepth(planeHeight);
        views = [.. rig.Cameras.Select(camera => new CameraView(camera))];
        (volume, tracksHeight) = (new TrackingVolume(rig) { PlaneHeight = planeHeight }, planeHeight is null);
        initiator = new TrackInitiator(views, volume);
    }

    public IReadOnlyList<CameraView> Views => views;
    public long Frames { get; private set; }
    public int Objects { get; private set; }
    public double NoisePixels => Math.Sqrt(noiseVariance);

    /// <summary>Whether a single camera is left, so that each object is taken to stay at its last height.</summary>
    public bool IsHoldingHeights => tracksHeight && volume.IsPlane;

    /// <summary>Each confirmed object's estimate in the latest frame, predictions included.</summary>
    public IEnumerable<TrackEstimate> Latest =>
        from track in tracks
        where track.Id is not null
        select new TrackEstimate(lastFrame, double.NaN, track.State, null) { ObjectId = track.Id!.Value };

    /// <summary>Tracks a whole recording. The frames must rise in number.</summary>
    public IEnumerable<TrackEstimate> Track(IEnumerable<FeatureFrame> frames)
    {
        foreach (FeatureFrame frame in frames)
        {
            Add(frame);
            long settled = tracks.Min(track => track.Pending.FirstOrDefault()?.Frame) ?? long.MaxValue;
            foreach (TrackEstimate estimate in TakeConfirmed(beforeFrame: settled)) yield return estimate;
        }

        foreach (TrackEstimate estimate in TakeConfirmed()) yield return estimate;
    }

    /// <summary>Takes the next frame.</summary>
    public void Add(FeatureFrame frame)
    {
        while (frame.ElapsedFrames is null && tracks.Count > 0 && lastFrame + 1 < frame.Number)
            Step(FeatureFrame.Empty(lastFrame + 1, views.Length));
        Step(frame);
        Frames++;
    }

    /// <summary>The estimates confirmed since the last call. A new track's reach back to its first frame.</summary>
    public IEnumerable<TrackEstimate> TakeConfirmed(long beforeFrame = long.MaxValue)
    {
        while (confirmed.TryPeek(out TrackEstimate? next, out _) && next.Frame < beforeFrame)
            yield return confirmed.Dequeue();
    }

    public IEnumerable<string> Warnings()
    {
        foreach (CameraView view in views.Where(view => view.IsInconsistent))
        {
            yield return $"'{view.Camera.Name}' sees something in {view.SteadyFrames} frames, but only {view.Used} " +
                $"of its detections fit a track. It may not match {rig.Source}, or be out of step.";
        }

        if (framesHoldingHeights > 0)
            yield return $"in {framesHoldingHeights} frames a single camera was left, so z was held and not measured.";
    }

    private void Step(FeatureFrame frame)
    {
        lastFrame = frame.Number;
        foreach ((int camera, CameraView view) in views.Index())
            view.Load(
                frame.AbsentCameras.Contains(camera) ? null : frame.ByCamera[camera], options.MinArea, NoisePixels);
        bool hasPicture = frame.AbsentCameras.Length < views.Length;
        framesWithoutPicture = hasPicture ? 0 : framesWithoutPicture + (frame.ElapsedFrames ?? 1);
        if (tracksHeight) HoldHeightsIfOneCameraIsLeft();
        foreach (ObjectTrack track in tracks) track.Predict(frame.ElapsedFrames ?? 1);

        // Process noise is added for each picture, so that a slow camera is tracked as it would be at its own rate.
        if (framesWithoutPicture is > 0 and <= MaxPredictedFrames) tracks.ForEach(track => track.Coast());
        else DataAssociation.Of(tracks, views).ForEach(each => each.Track.Update(each.Observations));
        tracks.RemoveAll(track => track.IsLost || track.Pending.Count > MaxFramesUnconfirmed);
        tracks.AddRange(
            initiator.Find().Take(MaxTracks - tracks.Count).Select(birth => new ObjectTrack(birth, views, volume)));
        foreach (ObjectTrack track in tracks) Report(track, frame);
    }

    private void HoldHeightsIfOneCameraIsLeft()
    {
        bool isOneLeft = views.Count(view => view.FramesAbsent <= MaxFramesAbsent) < 2;
        if (isOneLeft && !volume.IsPlane) tracks.ForEach(track => track.HoldHeight());
        lastHeightM = tracks.Where(track => track.Id is not null)
            .Average(track => (double?)track.HeightM) ?? lastHeightM;
        volume.PlaneHeight = isOneLeft ? lastHeightM : null;
        if (isOneLeft && framesWithoutPicture == 0) framesHoldingHeights++;
    }

    private void Report(ObjectTrack track, FeatureFrame frame)
    {
        var axis = options.BodyAxis ? BodyAxis.Of(track.Observations, rig.MinEccentricity, volume.IsPlane) : null;
        track.Pending.Add(
            new TrackEstimate(frame.Number, frame.Timestamp, track.State, axis) { IsSeen = track.IsSeen });
        if (!track.IsLocked) return;
        if (track.Id is null && track.MeetsConfirmation && !IsDuplicate(track)) track.Id = Objects++;
        if (track.Id is not int id) return;

        if (track.Pending.Count(estimate => !estimate.IsSeen) > MaxPredictedFrames)
            track.Pending.RemoveAll(estimate => !estimate.IsSeen);
        foreach (TrackEstimate estimate in track.Pending)
            confirmed.Enqueue(estimate with { ObjectId = id }, (estimate.Frame, id));
        track.Pending.Clear();
        foreach (Observation observation in track.Observations)
            UpdateMeasurementNoise(track.State.Position, observation);
    }

    private bool IsDuplicate(ObjectTrack tentative) =>
        tracks.Exists(known => known.Id is not null && tentative.PixelsFrom(known) < DuplicateSigmas * NoisePixels);

    // One step of expectation–maximisation for R, as the paper suggests.
    private void UpdateMeasurementNoise(PositionEstimate position, Observation observation)
    {
        observation.View.CountUse(
            observation.Camera.ProjectDistorted(position.Mean).DistanceTo(observation.Feature.Centre));
        double varianceRatio = new Innovation(position, observation).MeanSquare(observation) / observation.Variance;
        noiseVariance = Math.Clamp(
            noiseVariance * (1 + NoiseRate * (varianceRatio - 1)),
            MinNoisePixels * MinNoisePixels,
            MaxNoisePixels * MaxNoisePixels);
    }
}
