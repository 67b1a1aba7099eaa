using BioTrack.Media;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>
/// Guo's global search, cut down to the few places worth a closer look: those that stand out in the target's
/// colours, and those where the motion detectors respond most.
/// </summary>
internal sealed class RegionProposals
{
    private const int MapSide = 192;

    /// <summary>Places nearer each other than this many target sizes share one search window.</summary>
    private const float ApartSizes = 1;

    /// <summary>
    /// How far a target may jump, in its own sizes, and how much further with each frame that it is missing.
    /// </summary>
    private const float ReachSizes = 3, ReachSizesPerFrame = 0.5f;

    private readonly MotionDetectors motion;
    private readonly ImagePatch patch = new(MapSide, MapSide);
    private readonly ColourMap map;

    public RegionProposals(RgbImage first) => (motion, map) = (new MotionDetectors(first), new ColourMap(patch));

    public void Add(RgbImage frame) => motion.Add(frame);

    /// <summary>Boxes the size of the last one, the likeliest first, by colour and by motion in turn.</summary>
    public IEnumerable<Box> Find(RgbImage frame, Box last, ColourClassifier colours, int framesMissing)
    {
        float reach = (ReachSizes + ReachSizesPerFrame * framesMissing) * last.Size;
        Box region = Box.FromCorner(Math.Max(0, last.Left - reach), Math.Max(0, last.Top - reach), 0, 0);
        region = Box.FromCorner(
            region.Left, region.Top,
            Math.Min(frame.Width, last.Right + reach) - region.Left,
            Math.Min(frame.Height, last.Bottom + reach) - region.Top);
        patch.Sample(frame, region);
        map.Update(colours);

        Box[] places = [.. Grid(region, last)];
        List<Box> taken = [last];
        Box[]? byColour = null, byMotion = null;
        for (bool colourNext = true; ; colourNext = !colourNext)
        {
            Box[] ranked = colourNext
                ? byColour ??= [.. places.OrderByDescending(map.Contrast)]
                : byMotion ??= [.. Moving(last, reach)];
            Box next = Array.Find(
                ranked, place => taken.TrueForAll(other => other.DistanceTo(place) > ApartSizes * last.Size));
            if (next == default && colourNext) yield break;
            if (next == default) continue;
            taken.Add(next);
            yield return next;
        }
    }

    private static IEnumerable<Box> Grid(Box region, Box last)
    {
        const int MostSteps = MapSide / 2, StepsPerSide = 3;
        float across = Math.Max(last.Width / StepsPerSide, region.Width / MostSteps);
        float down = Math.Max(last.Height / StepsPerSide, region.Height / MostSteps);
        for (float y = region.Top; y < region.Bottom; y += down)
        {
            for (float x = region.Left; x < region.Right; x += across) yield return last.At(x, y);
        }
    }

    /// <summary>
    /// Motion alone would favour a panning background, so it counts only as far as the colours agree.
    /// </summary>
    private IEnumerable<Box> Moving(Box last, float reach) => motion.Respond(last)
        .Select(response => (Place: last.At(response.X, response.Y), Strength: response.Output.Length()))
        .Where(mover => mover.Place.DistanceTo(last) < reach)
        .OrderByDescending(mover => mover.Strength * map.Contrast(mover.Place))
        .Select(mover => mover.Place);
}
