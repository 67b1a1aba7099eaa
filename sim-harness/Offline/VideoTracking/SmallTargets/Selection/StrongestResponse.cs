namespace BioTrack.VideoTracking.SmallTargets.Selection;

/// <summary>No tracking: each frame's strongest response, if it passes the threshold.</summary>
internal sealed class StrongestResponse(float threshold) : ITargetTracker
{
    public TargetDetection? Update(Plane response) =>
        response.Peak() is TargetDetection peak && peak.Response > threshold ? peak : null;
}
