namespace BioTrack.MotionCapture.Tracking;

/// <param name="PlaneHeight">Objects stay at this z, in metres. With one camera and no height, it is 0.</param>
/// <param name="MinArea">Smaller features are ignored (equation 12).</param>
/// <param name="BodyAxis">Whether estimates carry the body's long axis.</param>
internal sealed record TrackerOptions(double? PlaneHeight = null, double MinArea = 0, bool BodyAxis = false);
