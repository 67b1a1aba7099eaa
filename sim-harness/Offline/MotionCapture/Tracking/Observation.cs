using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>A feature with the lens taken out: a ray into the arena, which one track at most may claim.</summary>
internal sealed class Observation(CameraView view, Feature feature, Pixel ideal, double noisePixels)
{
    public CameraView View { get; } = view;
    public CalibratedCamera Camera { get; } = view.Camera;
    public Feature Feature { get; } = feature;
    public Pixel Ideal { get; } = ideal;
    public Vec3 Direction { get; } = view.Camera.RayThrough(ideal);

    /// <summary>The diagonal of R, in undistorted pixels squared.</summary>
    public double Variance { get; } = Math.Pow(noisePixels * view.Camera.Lens.ErrorMagnification(ideal), 2);

    public bool Claimed { get; set; }
}
