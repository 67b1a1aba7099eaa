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

    /// <summary>The cost of a shape unlike the first, without which small errors add up over a long video.</summary>
    private const float ShapePull = 0.3f;

    /// <summary>
    /// A match further off than this many target sizes lies in the window's fading edge, so it is looked at again.
    /// </summary>
    private const float EdgeSizes = 1;

    private const int PlacesPerGlobalSearch = 2;
    private const float LeastSidePixels = 4;

    private readonly Box first;
    private readonly ColourClassifier colours;
    private readonly PositionEstimator position;
    private readonly SizeFilter size, shape;
    private readonly RegionProposals proposals;
    private readonly MatchQuality quality = new();
    private Box box, lastSeen;

    public CorrelationTracker(RgbImage frame, Box first)
    {
        box = lastSeen = this.first = first;
        colours = new ColourClassifier(frame, box);
        position = new PositionEstimator(frame, box, colours);
        size = new SizeFilter(frame, box, SizeStep, SizeStep);
        shape = new SizeFilter(frame, box, ShapeStep, 1 / ShapeStep);
        proposals = new RegionProposals(frame);
    }

    public bool IsLost => quality.LostFrames > 0;

    public Box Track(RgbImage frame)
    {
        proposals.Add(frame);
        BoxMatch match = SearchLocally(frame);
        if (quality.IsWeak(match.Score)) match = SearchGlobally(frame, match);

        quality.Update(match.Score);
        Box found = match.Box.CentredWithin(frame.Width, frame.Height);

        // What hides the target must not be learned, nor carry the search away with it.
        if (!IsLost)
        {
            // A box fitted to what is left of a half-hidden target would shrink to nothing.
            box = lastSeen = quality.IsWeak(match.Score) ? found : Resize(frame, found);
            Learn(frame);
        }
        else if (!quality.IsHopeless(match.Score))
        {
            box = found;
        }

        return box;
    }

    /// <summary>A lost target may be where the guesses have led, or still where it was last seen.</summary>
    private BoxMatch SearchLocally(RgbImage frame)
    {
        BoxMatch match = position.Find(frame, box);
        if (match.Box.DistanceTo(box) > EdgeSizes * box.Size) match = position.Find(frame, match.Box);
        if (box == lastSeen) return match;
        BoxMatch back = position.Find(frame, lastSeen);
        return back.Score > match.Score ? back : match;
    }

    private BoxMatch SearchGlobally(RgbImage frame, BoxMatch local)
    {
        BoxMatch best = local;
        IEnumerable<Box> places = proposals.Find(frame, lastSeen, colours, quality.LostFrames);
        foreach (Box place in places.Take(PlacesPerGlobalSearch))
        {
            BoxMatch other = position.Find(frame, place);
            if (other.Score > best.Score && quality.WarrantsJump(other.Score, local.Score)) best = other;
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
            position.Learn(frame, box);
        },
        () => size.Learn(frame, box),
        () => shape.Learn(frame, box));
}
