using BioTrack.Media;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>
/// Guo's scheme of local search, loss detection and global search, with correlation filters in place of particles.
/// They weigh every position at once and learn what the target is not, which a histogram of the target cannot.
/// </summary>
internal sealed class CorrelationTracker : IBoxTracker
{
    /// <summary>The factors between the rungs of the two ladders of boxes.</summary>
    private const float SizeStep = 1.05f, ShapeStep = 1.03f;

    /// <summary>The cost of a shape unlike the first, without which small errors add up over a long film.</summary>
    private const float ShapePull = 0.3f;

    /// <summary>
    /// A match further off than this many target sizes lies in the window's fading edge, so it is looked at again.
    /// </summary>
    private const float EdgeSizes = 1;

    private const int PlacesPerGlobalSearch = 2;
    private const float LeastSidePixels = 4;

    private readonly Box first;
    private readonly ColourModel colours;
    private readonly Locator locator;
    private readonly SizeFilter size, shape;
    private readonly Proposals proposals;
    private readonly Confidence confidence = new();
    private Box box, lastSeen;

    public CorrelationTracker(RgbImage frame, Box first)
    {
        box = lastSeen = this.first = first;
        colours = new ColourModel(frame, box);
        locator = new Locator(frame, box, colours);
        size = new SizeFilter(frame, box, SizeStep, SizeStep);
        shape = new SizeFilter(frame, box, ShapeStep, 1 / ShapeStep);
        proposals = new Proposals(frame);
    }

    public bool IsLost => confidence.LostFrames > 0;

    public Box Track(RgbImage frame)
    {
        proposals.Add(frame);
        Match match = SearchLocally(frame);
        if (confidence.Doubts(match.Score)) match = SearchGlobally(frame, match);

        confidence.Judge(match.Score);
        Box found = match.Box.CentredWithin(frame.Width, frame.Height);

        // What hides the target must not be learned, nor carry the search away with it.
        if (!IsLost)
        {
            // A box fitted to what is left of a half-hidden target would shrink to nothing.
            box = lastSeen = confidence.Doubts(match.Score) ? found : Resize(frame, found);
            Learn(frame);
        }
        else if (!confidence.IsHopeless(match.Score))
        {
            box = found;
        }

        return box;
    }

    /// <summary>A lost target may be where the guesses have led, or still where it was last seen.</summary>
    private Match SearchLocally(RgbImage frame)
    {
        Match match = locator.Find(frame, box);
        if (match.Box.DistanceTo(box) > EdgeSizes * box.Size) match = locator.Find(frame, match.Box);
        if (box == lastSeen) return match;
        Match back = locator.Find(frame, lastSeen);
        return back.Score > match.Score ? back : match;
    }

    private Match SearchGlobally(RgbImage frame, Match local)
    {
        Match best = local;
        IEnumerable<Box> places = proposals.Find(frame, lastSeen, colours, confidence.LostFrames);
        foreach (Box place in places.Take(PlacesPerGlobalSearch))
        {
            Match other = locator.Find(frame, place);
            if (other.Score > best.Score && confidence.WarrantsJump(other.Score, local.Score)) best = other;
        }

        return best;
    }

    private Box Resize(RgbImage frame, Box found)
    {
        found = size.Fit(frame, found, _ => 0);
        found = shape.Fit(frame, found, other =>
            ShapePull * MathF.Pow(MathF.Log(other.Width / other.Height * first.Height / first.Width), 2));
        return found with
        {
            Width = Math.Max(LeastSidePixels, Math.Min(found.Width, frame.Width)),
            Height = Math.Max(LeastSidePixels, Math.Min(found.Height, frame.Height)),
        };
    }

    private void Learn(RgbImage frame) => Parallel.Invoke(
        () =>
        {
            colours.Learn(frame, box);
            locator.Learn(frame, box);
        },
        () => size.Learn(frame, box),
        () => shape.Learn(frame, box));
}
