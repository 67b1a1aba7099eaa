using BioTrack.Files;
using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.World.Scenarios;

/// <summary>Paths of real animals, seen from above, from a CSV with the columns obj_id, frame, x and y.</summary>
internal sealed class RecordedTracks
{
    private const int MaxBytes = 64 << 20;
    private const float WallGapM = 0.2f;

    // As a fraction of the recording's half-width. Smaller steps are the tracker's jitter, or an animal at rest.
    private const float LeastStep = 0.02f;

    // Scaled alike in X and Y, so that the longer side of the recording runs from -1 to 1.
    private readonly Vector2[][] _tracks;

    // The recording's middle and half-width, in its own unit.
    private readonly Vector2 _middle;
    private readonly float _half;

    private RecordedTracks(Vector2[][] tracks, Vector2 middle, float half) =>
        (_tracks, _middle, _half) = (tracks, middle, half);

    public static RecordedTracks Load(string path)
    {
        using var table = new CsvTable(InputFile.Open(path, MaxBytes), path, "obj_id", "frame", "x", "y");
        int id = table.Column("obj_id"), frame = table.Column("frame"), x = table.Column("x"), y = table.Column("y");
        List<(long Id, long Frame, Vector2 Place)> points = [];
        while (table.Read())
        {
            var place = new Vector2((float)table.NumberOrNaN(x), (float)table.NumberOrNaN(y));
            if (float.IsFinite(place.LengthSquared()))
                points.Add((table.WholeNumber(id), table.WholeNumber(frame), place));
        }

        Vector2 low = points.Select(point => point.Place).DefaultIfEmpty().Aggregate(Vector2.Min);
        Vector2 high = points.Select(point => point.Place).DefaultIfEmpty().Aggregate(Vector2.Max);
        float half = MathF.Max(high.X - low.X, high.Y - low.Y) / 2;
        Vector2[][] tracks =
        [
            .. points.OrderBy(point => (point.Id, point.Frame))
                .GroupBy(point => point.Id, point => (point.Place - ((low + high) / 2)) / half)
                .Select(Decimated)
                .Where(track => track.Length > 1),
        ];
        return tracks.Length > 0
            ? new RecordedTracks(tracks, (low + high) / 2, half)
            : throw new InputException($"{path}: holds no track that moves.");
    }

    /// <summary>
    /// All tracks end to end in order of their ids, with the recording's origin at the arena's centre.
    /// </summary>
    public Vector2[] AsRecorded(float metresPerUnit) =>
        [.. _tracks.SelectMany(track => track).Select(place => (_middle + (place * _half)) * metresPerUnit)];

    /// <summary>All tracks end to end as one loop. Their order, the start and a quarter turn are drawn.</summary>
    public Vector2[] Route(float arenaSizeM, SeededRandom random)
    {
        Vector2 axis = Planar.Direction(random.Below(4) * MathF.PI / 2) * ((arenaSizeM / 2) - WallGapM);
        Vector2[] loop =
            [.. _tracks.OrderBy(_ => random.Angle()).SelectMany(track => track).Select(place => place.OutOf(axis))];
        int start = random.Below(loop.Length);
        return [.. loop[start..], .. loop[..start]];
    }

    private static Vector2[] Decimated(IEnumerable<Vector2> track)
    {
        List<Vector2> kept = [];
        foreach (Vector2 place in track)
            if (kept.Count == 0 || Vector2.Distance(kept[^1], place) >= LeastStep) kept.Add(place);
        return [.. kept];
    }
}
