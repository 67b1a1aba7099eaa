using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>One camera's observations in the current frame, and counts of how many fitted a track.</summary>
internal sealed class CameraView(CalibratedCamera camera)
{
    private const double SteadyPixels = 5;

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

    public void Load(List<Feature> features, double minArea, double noisePixels)
    {
        Observations.Clear();
        foreach (Feature feature in features)
        {
            if (feature.Area < minArea || Camera.Lens.Undistort(feature.Centre) is not Pixel ideal) continue;
            Observations.Add(new Observation(this, feature, ideal, noisePixels));
        }

        Detections += features.Count;
        if (Observations.Exists(now =>
            previous.Exists(before => before.Centre.DistanceTo(now.Feature.Centre) < SteadyPixels)))
            SteadyFrames++;
        previous = features;
        LogClutter = Math.Log(Math.Max(1.0, Observations.Count) / Camera.Width / Camera.Height);
    }

    public void CountUse(double errorPixels) => (Used, errorSum) = (Used + 1, errorSum + errorPixels);
}
