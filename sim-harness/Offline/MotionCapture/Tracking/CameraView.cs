using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>One camera's observations in the current frame, and counts of how many fitted a track.</summary>
internal sealed class CameraView(CalibratedCamera camera)
{
    private const double SteadyPixels = 5;

    // By chance alone a camera with a wrong calibration agrees with a track now and then, and clutter seems steady.
    private const double MinUsedFraction = 0.2, MinSteadyFraction = 0.05;
    private const int MinSteadyFrames = 30;

    private long frames;
    private List<Feature> previous = [];
    private double errorSum;

    public CalibratedCamera Camera { get; } = camera;
    public List<Observation> Observations { get; } = [];

    /// <summary>The log of the density of features, per pixel. A match counts for less in a busy image.</summary>
    public double LogClutter { get; private set; }

    public long Detections { get; private set; }

    /// <summary>
    /// Frames with a detection close to one of the frame before: an object, whatever the calibration says.
    /// </summary>
    public long SteadyFrames { get; private set; }

    public long Used { get; private set; }
    public double? MeanErrorPixels => Used > 0 ? errorSum / Used : null;

    /// <summary>Whether it keeps seeing something that the other cameras do not bear out.</summary>
    public bool IsInconsistent =>
        SteadyFrames >= Math.Max(MinSteadyFrames, MinSteadyFraction * frames) && Used < MinUsedFraction * SteadyFrames;

    /// <summary>How many frames ago the camera last took a picture.</summary>
    public long FramesAbsent { get; private set; }

    /// <param name="features">Null if the camera took no picture.</param>
    public void Load(List<Feature>? features, double minArea, double noisePixels)
    {
        Observations.Clear();
        FramesAbsent = features is null ? FramesAbsent + 1 : 0;
        if (features is null) return;
        foreach (Feature feature in features)
        {
            if (feature.Area < minArea || Camera.Lens.Undistort(feature.Centre) is not Pixel ideal) continue;
            Observations.Add(new Observation(this, feature, ideal, noisePixels));
        }

        (frames, Detections) = (frames + 1, Detections + features.Count);
        if (Observations.Exists(now =>
            previous.Exists(before => before.Centre.DistanceTo(now.Feature.Centre) < SteadyPixels)))
            SteadyFrames++;
        previous = features;
        LogClutter = Math.Log(Math.Max(1.0, Observations.Count) / Camera.Width / Camera.Height);
    }

    public void CountUse(double errorPixels) => (Used, errorSum) = (Used + 1, errorSum + errorPixels);
}
