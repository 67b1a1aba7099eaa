using System.Numerics;
using BioTrack.Files;
using BioTrack.MotionCapture.Recordings;
using BioTrack.MotionCapture.Scoring;

namespace BioTrack.MotionCapture.Tables;

/// <summary>Reads tracks, ours or Braid's, as paths over the floor. Rows may come in any order.</summary>
internal static class TrackletsCsv
{
    private const string NameInBraidz = "kalman_estimates.csv";
    private const int MaxRows = 20_000_000;
    private const double MaxSeconds = 1e11, MaxMetres = 1e6;

    /// <param name="framesPerSecond">Times the rows by their frame, in place of their timestamp.</param>
    public static List<Tracklet> Read(string path, double? framesPerSecond)
    {
        if (!Directory.Exists(path) && !path.EndsWith(".braidz", StringComparison.OrdinalIgnoreCase))
            return Read(BraidFiles.Unzipped(InputFile.Open(path), path), path, framesPerSecond);
        using var files = new BraidFiles(path);
        return files.Open(NameInBraidz, (stream, name) => Read(stream, name, framesPerSecond));
    }

    private static List<Tracklet> Read(Stream stream, string name, double? framesPerSecond)
    {
        using var table = new CsvTable(stream, name, "obj_id", "frame", "x", "y");
        (int id, int frame, int timestamp) = (table.Column("obj_id"), table.Column("frame"), table.Column("timestamp"));
        (int x, int y) = (table.Column("x"), table.Column("y"));
        var rows = new List<PositionRow>();
        while (table.Read())
        {
            var position = new Complex(table.NumberOrNaN(x), table.NumberOrNaN(y));
            if (Complex.IsNaN(position)) continue;
            long number = table.WholeNumber(frame);
            double timeS = number / framesPerSecond ?? table.NumberOrNaN(timestamp);
            if (!(Math.Abs(timeS) < MaxSeconds)) throw table.Fault("has no timestamp in seconds; give --fps.");
            if (!(position.Magnitude < MaxMetres))
                throw table.Fault($"the place is over {MaxMetres:N0} m from the origin.");
            if (rows.Count == MaxRows) throw table.Fault($"at most {MaxRows:N0} rows can be scored at once.");
            rows.Add(new PositionRow(table.WholeNumber(id), number, timeS, position));
        }

        if (rows.Count == 0) throw new InputException($"{name}: holds no tracks.");
        rows.Sort((a, b) => (a.Id, a.Frame).CompareTo((b.Id, b.Frame)));
        IEnumerable<PositionRow> once =
            rows.Where((row, at) => at == 0 || (row.Id, row.Frame) != (rows[at - 1].Id, rows[at - 1].Frame));
        return [.. Tracklet.Cut(once, Follows).Select(
            piece => new Tracklet(
                piece[0].Id, [.. piece.Select(row => row.TimeS)], [.. piece.Select(row => row.Position)]))];

        // A spreadsheet rounds Unix times until they are all alike.
        bool Follows(PositionRow before, PositionRow row) => before.Id == row.Id && (row.TimeS > before.TimeS
            ? row.TimeS - before.TimeS <= Tracklet.MaxGapS
            : throw new InputException($"{name}: the timestamp does not rise at frame {row.Frame}; give --fps."));
    }

    private readonly record struct PositionRow(long Id, long Frame, double TimeS, Complex Position);
}
