using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Features;

/// <summary>
/// Keeps two objects apart when their blobs touch, as the robot's and the target's do at a capture. It remembers the
/// last frame's objects, and divides a blob that covers several of them.
/// </summary>
internal sealed class BlobSplitter
{
    // In sums of radii. What has never been this far from a larger blob may be a piece of the same object.
    private const double AloneBeyond = 2;

    // Against the largest object under a blob; and the blob against all of them, or one has gone out of sight.
    private const double MinPartFraction = 0.15, MinWholeFraction = 0.7;

    private const int Iterations = 3;

    private List<KnownObject> known = [];

    /// <param name="blobs">The largest first.</param>
    public List<ForegroundBlob> Split(List<ForegroundBlob> blobs)
    {
        ILookup<ForegroundBlob?, KnownObject> under = known.ToLookup(each =>
            blobs.Where(blob => blob.Spans(each.Centre))
                .MinBy(blob => blob.Feature.Centre.SquaredDistanceTo(each.Centre)));
        known = [];
        var result = new List<ForegroundBlob>();
        foreach ((int rank, ForegroundBlob blob) in blobs.Index())
        {
            KnownObject[] parts =
                [.. under[blob].Where(each => each.Area >= MinPartFraction * under[blob].Max(other => other.Area))];
            if (parts.Length > 1 && blob.Pixels.Count >= MinWholeFraction * parts.Sum(each => each.Area))
            {
                result.AddRange(Divide(blob, parts));
                continue;
            }

            result.Add(blob);
            if (parts.Length > 0 || blobs.Take(rank).All(larger => AreApart(blob, larger)))
                known.Add(new KnownObject(blob.Feature.Centre, blob.Pixels.Count));
        }

        return result;
    }

    private static bool AreApart(ForegroundBlob a, ForegroundBlob b) =>
        a.Feature.Centre.DistanceTo(b.Feature.Centre) > AloneBeyond * (a.Radius + b.Radius);

    // k-means, in which each pixel goes to the object whose rim is nearest. The objects keep the areas they had alone.
    private IEnumerable<ForegroundBlob> Divide(ForegroundBlob whole, KnownObject[] parts)
    {
        (KnownObject Part, ForegroundBlob ForegroundBlob)[] divided = [];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            divided = [.. whole.Pixels.GroupBy(pixel => parts.MinBy(part => part.FromRim(new Pixel(pixel.U, pixel.V))))
                .Select(part => (part.Key, new ForegroundBlob([.. part])))];
            parts = [.. divided.Select(part => part.Part with { Centre = part.ForegroundBlob.Feature.Centre })];
        }

        known.AddRange(parts);
        return divided.Select(part => part.ForegroundBlob);
    }

    private readonly record struct KnownObject(Pixel Centre, int Area)
    {
        public double FromRim(Pixel pixel) => pixel.DistanceTo(Centre) - Math.Sqrt(Area / Math.PI);
    }
}
