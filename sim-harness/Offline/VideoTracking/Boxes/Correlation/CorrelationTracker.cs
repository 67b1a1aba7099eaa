using BioTrack.Media;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>
/// Guo's scheme of local search, loss detection and global search, with correlation filters in place of particles.
/// They weigh every position at once and learn what the target is not, which a histogram of the target cannot.
/// </summary>
internal sealed class CorrelationTracker : IBoxTracker
{
    /// <summary>
    /// A match further off than this many target sizes lies in the window's fading edge, so it is looked at again.
    /// </summary>
    private const float EdgeSizes = 1;

    private const int PlacesPerGlobalSearch = 2, LaterRounds = 3;

    /// <summary>A frame from this early in a loss is kept, as a picture of what is not the target.</summary>
    private const int EmptyFrameAge = 3;

    private readonly RegionProposals proposals;
    private readonly DriftDetector drift;
    private MatchQuality quality = new();
    private AppearanceModel model;
    private RgbImage? emptyFrame;
    private Box box, lastSeen;

    public CorrelationTracker(RgbImage frame, Box first)
    {
        box = lastSeen = first;
        model = new AppearanceModel(frame, first);
        proposals = new RegionProposals(frame);
        drift = new DriftDetector(new Keyframe(frame, first, UsualScore: 0));
    }

    public bool IsLost => quality.IsLost;

    public float Confidence => quality.Confidence;

    public Box Track(RgbImage frame)
    {
        proposals.Add(frame);
        BoxMatch match = SearchLocally(frame);
        if (IsBackground(match)) match = match with { Score = 0 };
        if (quality.IsWeak(match.Score)) match = SearchGlobally(frame, match);

        quality.Update(match.Score);
        if (quality.PoorFrames == 0) emptyFrame = null;
        if (quality.PoorFrames == EmptyFrameAge) emptyFrame ??= frame;
        Box found = match.Box.CentredWithin(frame.Width, frame.Height);

        // What hides the target must not be learned, nor carry the search away with it.
        if (quality.PoorFrames > 0) return quality.IsHopeless(match.Score) ? box : box = found;

        // A box fitted to what is left of a half-hidden target would shrink to nothing.
        box = lastSeen = quality.IsWeak(match.Score) ? found : model.Resize(frame, found);
        if (drift.Check(new Keyframe(frame, box, quality.UsualScore), match.Score, model) is Keyframe trusted)
            GoBackTo(trusted);
        else
            model.Learn(frame, box);
        return box;
    }

    /// <summary>A fair match that has been lying there since the loss began is not the target coming back.</summary>
    private bool IsBackground(BoxMatch match) =>
        emptyFrame is not null && quality.BarelyEndsLoss(match.Score)
        && DriftDetector.WasThere(match, emptyFrame, model);

    /// <summary>Forgets what was learned from the background, and searches for the target as it last looked.</summary>
    private void GoBackTo(Keyframe trusted)
    {
        (model, emptyFrame) = (new AppearanceModel(trusted.Frame, trusted.Box), trusted.Frame);
        box = lastSeen = trusted.Box.At(box.CentreX, box.CentreY);
        quality = MatchQuality.Lost(trusted.UsualScore > 0 ? trusted.UsualScore : quality.UsualScore);
    }

    /// <summary>A lost target may be where the guesses have led, or still where it was last seen.</summary>
    private BoxMatch SearchLocally(RgbImage frame)
    {
        BoxMatch match = model.Find(frame, box);
        if (match.Box.DistanceTo(box) > EdgeSizes * box.Size) match = model.Find(frame, match.Box);
        if (box == lastSeen) return match;
        BoxMatch back = model.Find(frame, lastSeen);
        return back.Score > match.Score ? back : match;
    }

    private BoxMatch SearchGlobally(RgbImage frame, BoxMatch local)
    {
        BoxMatch best = local;

        // The likeliest places stay the same while the target is away, so every other frame tries those behind them.
        int frames = quality.PoorFrames;
        int round = frames < EmptyFrameAge || frames % 2 == 0 ? 0 : 1 + frames / 2 % LaterRounds;
        IEnumerable<Box> places = proposals.Find(frame, lastSeen, model.Colours, quality.PoorFrames);
        foreach (Box place in places.Skip(round * PlacesPerGlobalSearch).Take(PlacesPerGlobalSearch))
        {
            BoxMatch other = model.Find(frame, place);
            if (other.Score > best.Score && quality.WarrantsJump(other.Score, local.Score) && !IsBackground(other))
                best = other;
        }

        return best;
    }
}
