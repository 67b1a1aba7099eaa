namespace BioTrack.VideoTracking.SmallTargets;

/// <summary>A place in pixels, and the ESTMD's response there: 0 where a tracker coasts on its estimate.</summary>
internal readonly record struct TargetDetection(double X, double Y, float Response);
