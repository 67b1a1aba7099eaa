using BioTrack.Files;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Simulation;
using BioTrack.MotionCapture.Tracking;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

internal sealed record TrackPoint(long Id, long Frame, Vec3 Position);

/// <param name="LongestFalse">The most frames that any one track spent away from every true object.</param>
/// <param name="IdsByObject">The tracks that covered each true object.</param>
internal sealed record TrackAccuracy(
    double RmsMetres, double Covered, int LongestFalse, Dictionary<long, long[]> IdsByObject);

/// <summary>Known paths, to make detections from and to judge tracks by.</summary>
internal sealed class KnownTracks(IEnumerable<TrackPoint> points)
{
    private readonly ILookup<long, TrackPoint> byFrame = points.ToLookup(point => point.Frame);

    public static KnownTracks Of(int frames, params Func<int, Vec3>[] paths) => new(
        from frame in Enumerable.Range(0, frames)
        from path in paths.Index()
        select new TrackPoint(path.Index, frame, path.Item(frame)));

    public static List<TrackPoint> ReadCsv(string path)
    {
        using var table = new CsvTable(File.OpenRead(path), path, "obj_id", "frame", "x", "y", "z");
        List<TrackPoint> points = [];
        while (table.Read())
            points.Add(
                new TrackPoint((long)Cell("obj_id"), (long)Cell("frame"), new Vec3(Cell("x"), Cell("y"), Cell("z"))));
        return points;

        double Cell(string column) => table.Number(column);
    }

    public List<FeatureFrame> SeenBy(SimulatedDetector detector)
    {
        (long first, long last) = (byFrame.Min(frame => frame.Key), byFrame.Max(frame => frame.Key));
        return [.. Enumerable.Range(0, (int)(last - first + 1)).Select(
            index => detector.Detect(first + index, byFrame[first + index].Select(point => point.Position)))];
    }

    public TrackAccuracy Evaluate(IEnumerable<TrackEstimate> estimates, double nearMetres) =>
        Evaluate([.. estimates.Select(each => new TrackPoint(each.ObjectId, each.Frame, each.Position))], nearMetres);

    /// <summary>Every estimate within reach of a true point counts towards the error.</summary>
    public TrackAccuracy Evaluate(List<TrackPoint> estimates, double nearMetres)
    {
        ILookup<long, TrackPoint> found = estimates.ToLookup(point => point.Frame);
        var errors = estimates.Select(point => (point.Id, Error: Nearest(byFrame, point).Metres)).ToList();
        var covers = byFrame.SelectMany(frame => frame).Select(point => (point.Id, By: Nearest(found, point))).ToList();
        return new TrackAccuracy(
            Math.Sqrt(errors.Where(each => each.Error < nearMetres).Average(each => each.Error * each.Error)),
            covers.Average(each => each.By.Metres < nearMetres ? 1.0 : 0),
            errors.GroupBy(each => each.Id).Max(track => track.Count(each => each.Error >= nearMetres)),
            covers.Where(each => each.By.Metres < nearMetres).GroupBy(each => each.Id, each => each.By.Id)
                .ToDictionary(ids => ids.Key, ids => ids.Distinct().ToArray()));
    }

    private static (double Metres, long Id) Nearest(ILookup<long, TrackPoint> among, TrackPoint point) =>
        among[point.Frame].Select(other => ((other.Position - point.Position).Length, other.Id))
            .Append((double.PositiveInfinity, -1)).Min();
}
