using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;
using MathNet.Numerics.Distributions;

namespace BioTrack.MotionCapture.Simulation;

/// <summary>Makes the features that imperfect cameras would report of known points, without drawing images.</summary>
internal sealed class SimulatedDetector(CameraRig rig, int seed)
{
    private readonly Random random = new(seed);

    public double NoisePixels { get; init; } = 1;
    public double MissedFraction { get; init; } = 0.1;
    public int FalsePerCamera { get; init; } = 2;

    public FeatureFrame Detect(long number, IEnumerable<Vec3> points)
    {
        var frame = FeatureFrame.Empty(number, rig.Cameras.Count);
        foreach ((CalibratedCamera camera, List<Feature> features) in rig.Cameras.Zip(frame.ByCamera))
        {
            foreach (Pixel seen in points.Where(camera.Sees).Select(camera.ProjectDistorted))
                if (random.NextDouble() >= MissedFraction)
                    features.Add(new Feature(new Pixel(Blur(seen.U), Blur(seen.V))));
            for (int count = 0; count < FalsePerCamera; count++)
                features.Add(
                    new Feature(new Pixel(random.NextDouble() * camera.Width, random.NextDouble() * camera.Height)));
        }

        return frame;
    }

    private double Blur(double value) => Normal.Sample(random, value, NoisePixels);
}
