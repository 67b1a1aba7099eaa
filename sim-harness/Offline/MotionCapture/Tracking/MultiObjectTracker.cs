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

    private const int MaxTracks = 2000;
    private const int MaxFramesUnconfirmed = 500;

    private readonly CameraRig rig;
    private readonly TrackerOptions options;
    private readonly CameraView[] views;
    private readonly TrackingVolume volume;
    private readonly TrackInitiator initiator;
    private readonly List<ObjectTrack> tracks = [];
    private readonly PriorityQueue<TrackEstimate, (long Frame, int Id)> confirmed = new();
    private double noiseVariance = FirstNoisePixels * FirstNoisePixels;
    private long lastFrame;

    public MultiObjectTracker(CameraRig rig, TrackerOptions options)
    {
        (this.rig, this.options) = (rig, options);
        double? planeHeight = options.PlaneHeight ?? (rig.Cameras.Count == 1 ? 0 : null);
        rig.RequireDepth(planeHeight);
        views = [.. rig.Cameras.Select(camera => new CameraView(camera))];
        volume = new TrackingVolume(rig, planeHeight);
        initiator = new TrackInitiator(views, volume);
    }

    public IReadOnlyList<CameraView> Views => views;
    public long Frames { get; private set; }
    public int Objects { get; private set; }
    public double NoisePixels => Math.Sqrt(noiseVariance);

    /// <summary>The frames must rise in number. One that is left out counts as seen by no camera.</summary>
    public IEnumerable<TrackEstimate> Track(IEnumerable<FeatureFrame> frames)
    {
        foreach (FeatureFrame frame in frames)
        {
            while (tracks.Count > 0 && lastFrame + 1 < frame.Number)
                Step(FeatureFrame.Empty(lastFrame + 1, views.Length));
            Step(frame);
            Frames++;

            long settled = tracks.Min(track => track.Pending.FirstOrDefault()?.Frame) ?? long.MaxValue;
            while (confirmed.TryPeek(out TrackEstimate? next, out _) && next.Frame < settled)
                yield return confirmed.Dequeue();
        }

        while (confirmed.Count > 0) yield return confirmed.Dequeue();
    }

    private void Step(FeatureFrame frame)
    {
        lastFrame = frame.Number;
        for (int camera = 0; camera < views.Length; camera++)
            views[camera].Load(frame.ByCamera[camera], options.MinArea, NoisePixels);

        foreach (ObjectTrack track in tracks) track.Predict();
        foreach (DataAssociation.Assignment assignment in DataAssociation.Of(tracks, views))
            assignment.Track.Update(assignment.Observations);
        tracks.RemoveAll(track => track.IsLost || track.Pending.Count > MaxFramesUnconfirmed);
        tracks.AddRange(
            initiator.Find().Take(MaxTracks - tracks.Count).Select(birth => new ObjectTrack(birth, views, volume)));
        foreach (ObjectTrack track in tracks) Report(track, frame);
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
