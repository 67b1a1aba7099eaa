namespace BioTrack.Simulator.Baselines;

/// <summary>The hobby robot's method: the largest patch of the target's colour, afresh in every frame.</summary>
internal sealed class BlobTracker : ITracker
{
    // A far target flickers in the noise, so a few frames without it do not start a search.
    public const int TimeoutMs = 350;

    private const int LeastArea = 2;

    // A patch with both of the target's colours counts as this many times its area.
    private const int BothColoursWeight = 8;

    private float? _heading;
    private int _seenMs;

    public Patch? Seen { get; private set; }

    public static IEnumerable<Patch> Candidates(byte[] frame, RivalView view, ColourModel colours) =>
        Patch.Find(view.Rows, (x, y) => colours.Classify(frame, x, y))
            .Where(patch => patch.Area >= LeastArea && view.CouldBeTarget(patch));

    public static Patch? Largest(byte[] frame, RivalView view, ColourModel colours) => Candidates(frame, view, colours)
        .Cast<Patch?>().MaxBy(patch => patch!.Value.Area * (patch.Value.Classes > 1 ? BothColoursWeight : 1));

    public float? Follow(RivalFrame frame, RivalView view, ColourModel colours)
    {
        if ((Seen = Largest(frame.Pixels, view, colours)) is { } patch)
            (_heading, _seenMs) = (frame.Heading + view.BearingOf(patch.Centre.X), frame.TimeMs);
        return frame.TimeMs - _seenMs <= TimeoutMs ? _heading : null;
    }
}
