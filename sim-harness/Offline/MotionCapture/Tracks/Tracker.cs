using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;

namespace BioTrack.MotionCapture.Tracks;

/// <summary>
/// Follows any number of objects through the features of many cameras (Straw, section 3). Frames go in one by one;
/// estimates come out in order of frame, as soon as their track is believed.
/// </summary>
internal sealed class Tracker
{
    // The noise of a feature's centre is learned, within these bounds. The least is the paper's R.
    private const double FirstNoisePixels = 2, MinNoisePixels = 1, MaxNoisePixels = 10;
    private const double NoiseRate = 0.005;

    // A newcomer this close to a known object is taken for a second feature on its body.
    private const double TwinSigmas = 10;

    // A longer gap keeps its object's number but gets no rows: a prediction so old is not a measurement.
    private const int MaxGuessedFrames = 6;

    private const int MaxTracks = 2000;
    private const int MaxFramesUnconfirmed = 500;

    private readonly Rig rig;
    private readonly TrackerOptions options;
    private readonly View[] views;
    private readonly Space space;
    private readonly Births births;
    private readonly List<Track> tracks = [];
    private readonly PriorityQueue<Estimate, (long Frame, int Id)> believed = new();
    private double noiseVariance = FirstNoisePixels * FirstNoisePixels;
    private long lastFrame;

    public Tracker(Rig rig, TrackerOptions options)
    {
        (this.rig, this.options) = (rig, options);
        double? planeHeight = options.PlaneHeight ?? (rig.Cameras.Count == 1 ? 0 : null);
        rig.RequireDepth(planeHeight);
        views = [.. rig.Cameras.Select(camera => new View(camera))];
        space = new Space(rig, planeHeight);
        births = new Births(views, space);
    }

    public IReadOnlyList<View> Views => views;
    public long Frames { get; private set; }
    public int Objects { get; private set; }
    public double NoisePixels => Math.Sqrt(noiseVariance);

    /// <summary>The frames must rise in number. One that is left out counts as seen by no camera.</summary>
    public IEnumerable<Estimate> Follow(IEnumerable<FeatureFrame> frames)
    {
        foreach (FeatureFrame frame in frames)
        {
            while (tracks.Count > 0 && lastFrame + 1 < frame.Number)
                Step(FeatureFrame.Empty(lastFrame + 1, views.Length));
            Step(frame);
            Frames++;

            long settled = tracks.Min(track => track.Pending.FirstOrDefault()?.Frame) ?? long.MaxValue;
            while (believed.TryPeek(out Estimate? next, out _) && next.Frame < settled) yield return believed.Dequeue();
        }

        while (believed.Count > 0) yield return believed.Dequeue();
    }

    private void Step(FeatureFrame frame)
    {
        lastFrame = frame.Number;
        for (int camera = 0; camera < views.Length; camera++)
            views[camera].Load(frame.ByCamera[camera], options.MinArea, NoisePixels);

        foreach (Track track in tracks) track.Predict();
        foreach (Association.Share share in Association.Of(tracks, views)) share.Track.Update(share.Sightings);
        tracks.RemoveAll(track => track.IsLost || track.Pending.Count > MaxFramesUnconfirmed);
        tracks.AddRange(births.Find().Take(MaxTracks - tracks.Count).Select(birth => new Track(birth, views, space)));
        foreach (Track track in tracks) Report(track, frame);
    }

    private void Report(Track track, FeatureFrame frame)
    {
        var axis = options.BodyAxis ? BodyAxis.Of(track.Sightings, rig.MinEccentricity, space.IsPlane) : null;
        track.Pending.Add(new Estimate(frame.Number, frame.Timestamp, track.Motion, axis) { IsSeen = track.IsSeen });
        if (!track.IsSure) return;
        if (track.Id is null && track.IsProven && !IsTwin(track)) track.Id = Objects++;
        if (track.Id is not int id) return;

        if (track.Pending.Count(estimate => !estimate.IsSeen) > MaxGuessedFrames)
            track.Pending.RemoveAll(estimate => !estimate.IsSeen);
        foreach (Estimate estimate in track.Pending)
            believed.Enqueue(estimate with { ObjectId = id }, (estimate.Frame, id));
        track.Pending.Clear();
        foreach (Sighting sighting in track.Sightings) Learn(track.Motion.Position, sighting);
    }

    private bool IsTwin(Track newcomer) =>
        tracks.Exists(known => known.Id is not null && newcomer.PixelsFrom(known) < TwinSigmas * NoisePixels);

    // One step of expectation–maximisation for R, as the paper suggests.
    private void Learn(Fix fix, Sighting sighting)
    {
        sighting.View.CountUse(sighting.Camera.Record(fix.Mean).DistanceTo(sighting.Feature.Centre));
        double surprise = new Innovation(fix, sighting).MeanSquare(sighting) / sighting.Variance;
        noiseVariance = Math.Clamp(
            noiseVariance * (1 + NoiseRate * (surprise - 1)),
            MinNoisePixels * MinNoisePixels,
            MaxNoisePixels * MaxNoisePixels);
    }
}
