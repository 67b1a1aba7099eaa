namespace BioTrack.Simulator.Baselines;

/// <summary>The hobby robot's method: the largest patch of the target's colour, afresh in every frame.</summary>
internal sealed class BlobTracker : ITracker
{
    private const int LeastArea = 2;

    // A far target flickers in the noise, so a few frames without it do not start a search.
    private const int TimeoutFrames = 3;

    private float? _heading;
    private int _missedFrames;

    public float? Sighting { get; private set; }

    public static Patch? Largest(byte[] frame, ColourModel colours) =>
        Patch.Find((x, y) => colours.Classify(frame, x, y) != ColourModel.None).FirstOrDefault() is var patch
        && patch.Area >= LeastArea ? patch : null;

    public float? Follow(byte[] frame, ColourModel colours, float frameHeading)
    {
        Sighting = Largest(frame, colours)?.Bearing;
        _missedFrames = Sighting is null ? _missedFrames + 1 : 0;
        return _heading = (frameHeading + Sighting) ?? (_missedFrames <= TimeoutFrames ? _heading : null);
    }
}
