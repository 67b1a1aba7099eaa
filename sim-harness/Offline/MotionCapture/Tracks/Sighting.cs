using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracks;

/// <summary>A feature with the lens taken out: a ray into the arena, which one track at most may claim.</summary>
internal sealed class Sighting(View view, Feature feature, Pixel ideal, double noisePixels)
{
    public View View { get; } = view;
    public Camera Camera { get; } = view.Camera;
    public Feature Feature { get; } = feature;
    public Pixel Ideal { get; } = ideal;
    public Vec3 Direction { get; } = view.Camera.RayThrough(ideal);

    /// <summary>The diagonal of R, in undistorted pixels squared.</summary>
    public double Variance { get; } = Math.Pow(noisePixels * view.Camera.Lens.Stretch(ideal), 2);

    public bool Claimed { get; set; }
}

/// <summary>One camera's sightings in the current frame, and a tally of how well they have served.</summary>
internal sealed class View(Camera camera)
{
    private const double SteadyPixels = 5;

    private List<Feature> previous = [];
    private double errorSum;

    public Camera Camera { get; } = camera;
    public List<Sighting> Sightings { get; } = [];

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
        Sightings.Clear();
        foreach (Feature feature in features)
        {
            if (feature.Area < minArea || Camera.Lens.Undistort(feature.Centre) is not Pixel ideal) continue;
            Sightings.Add(new Sighting(this, feature, ideal, noisePixels));
        }

        Detections += features.Count;
        if (Sightings.Exists(now =>
            previous.Exists(before => before.Centre.DistanceTo(now.Feature.Centre) < SteadyPixels)))
            SteadyFrames++;
        previous = features;
        LogClutter = Math.Log(Math.Max(1.0, Sightings.Count) / Camera.Width / Camera.Height);
    }

    public void CountUse(double errorPixels) => (Used, errorSum) = (Used + 1, errorSum + errorPixels);
}
