using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Features;

/// <summary>
/// Keeps two objects apart when their patches touch, as the robot's and the target's do at a capture. It remembers the
/// last frame's objects, and divides a patch that covers several of them.
/// </summary>
internal sealed class Separator
{
    // In sums of radii. What has never been this far from a larger patch may be a piece of the same object.
    private const double AloneBeyond = 2;

    // Against the largest object under a patch; and the patch against all of them, or one has gone out of sight.
    private const double MinPartShare = 0.15, MinWholeShare = 0.7;

    private const int Rounds = 3;

    private List<Known> known = [];

    /// <param name="patches">The largest first.</param>
    public List<Patch> Separate(List<Patch> patches)
    {
        ILookup<Patch?, Known> under = known.ToLookup(each =>
            patches.Where(patch => patch.Spans(each.Centre))
                .MinBy(patch => patch.Feature.Centre.SquaredDistanceTo(each.Centre)));
        known = [];
        var result = new List<Patch>();
        foreach ((int rank, Patch patch) in patches.Index())
        {
            Known[] parts =
                [.. under[patch].Where(each => each.Area >= MinPartShare * under[patch].Max(other => other.Area))];
            if (parts.Length > 1 && patch.Pixels.Count >= MinWholeShare * parts.Sum(each => each.Area))
            {
                result.AddRange(Divide(patch, parts));
                continue;
            }

            result.Add(patch);
            if (parts.Length > 0 || patches.Take(rank).All(larger => AreApart(patch, larger)))
                known.Add(new Known(patch.Feature.Centre, patch.Pixels.Count));
        }

        return result;
    }

    private static bool AreApart(Patch a, Patch b) =>
        a.Feature.Centre.DistanceTo(b.Feature.Centre) > AloneBeyond * (a.Radius + b.Radius);

    // k-means, in which each pixel goes to the object whose rim is nearest. The objects keep the areas they had alone.
    private IEnumerable<Patch> Divide(Patch whole, Known[] parts)
    {
        (Known Part, Patch Patch)[] shares = [];
        for (int round = 0; round < Rounds; round++)
        {
            shares = [.. whole.Pixels.GroupBy(pixel => parts.MinBy(part => part.FromRim(new Pixel(pixel.U, pixel.V))))
                .Select(share => (share.Key, new Patch([.. share])))];
            parts = [.. shares.Select(share => share.Part with { Centre = share.Patch.Feature.Centre })];
        }

        known.AddRange(parts);
        return shares.Select(share => share.Patch);
    }

    private readonly record struct Known(Pixel Centre, int Area)
    {
        public double FromRim(Pixel pixel) => pixel.DistanceTo(Centre) - Math.Sqrt(Area / Math.PI);
    }
}
