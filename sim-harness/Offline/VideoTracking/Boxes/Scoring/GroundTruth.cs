using System.Globalization;
using System.Text.RegularExpressions;
using BioTrack.Files;

namespace BioTrack.VideoTracking.Boxes.Scoring;

/// <summary>
/// The true box in each frame, from any of three kinds of file: the OTB benchmark's list, with one x, y, w, h to a line
/// and pixels counted from 1; VOT's list of four corners to a line; or a table like our own output, with a frame
/// column. The last two count pixels from 0.
/// </summary>
internal sealed partial class GroundTruth
{
    private const int MaxBytes = 32 << 20;
    private const int MaxShownLength = 40;
    private const double FarthestPixels = 1e6;
    private static readonly string[] Columns = ["x", "y", "w", "h"];

    private readonly Dictionary<long, Box?> boxes = [];

    private GroundTruth(string path) => Name = path;

    /// <summary>What OTB and VOT call the file in a sequence's folder.</summary>
    public static IReadOnlyList<string> BenchmarkNames { get; } = ["groundtruth_rect.txt", "groundtruth.txt"];

    public string Name { get; }

    /// <summary>How many frames a list has a line for. A table may name any frames, so it has no such number.</summary>
    public int? ListedFrames { get; private set; }

    private bool HasBoxes => boxes.Values.Any(box => box is not null);

    /// <summary>Null where the frame has no label, or its label says that the target cannot be seen.</summary>
    public Box? this[long frame] => boxes.GetValueOrDefault(frame);

    public static GroundTruth Read(string path)
    {
        var truth = new GroundTruth(path);
        string text = TextFile.Read(path, MaxBytes);
        if (TableHeader().IsMatch(text)) truth.ReadTable();
        else truth.ReadList(text);
        return truth.HasBoxes ? truth : throw new InputException($"{path}: holds no boxes.");
    }

    /// <summary>Whether the frame has a box, or is marked as one in which the target cannot be seen.</summary>
    public bool IsLabelled(long frame) => boxes.ContainsKey(frame);

    private void ReadTable()
    {
        using var table = CsvTable.Open(Name, ["frame", .. Columns]);
        HashSet<long> frames = [];
        while (table.Read())
        {
            long frame = table.WholeNumber("frame");
            if (frame < 0) throw table.Fault($"frame is {frame}, but frames count from 0.");
            if (!frames.Add(frame)) throw table.Fault($"frame {frame} already has a box.");
            Add(frame, [.. Columns.Select(name => table.NumberOrNaN(table.Column(name)))], firstPixel: 0, table.Fault);
        }
    }

    private void ReadList(string text)
    {
        int frame = 0;
        bool hasCorners = false;
        foreach ((int index, string line) in text.Split('\n').Index())
        {
            InputException Fault(string cause) => new($"{Name}, line {index + 1}: {cause}");
            string[] fields = Fields(line);
            if (fields is [] or ["#", ..]) continue;
            double?[] values = [.. fields.Select(Number)];

            // A row with one slip in it is no title or comment: skipping it would shift every later box by a frame.
            bool isWords = values[0] is null && values.Count(value => value is not null) < Columns.Length - 1;
            if (isWords && (line.StartsWith('#') || (frame == 0 && !NamesOtherColumns(fields)))) continue;

            double[] numbers = values.Contains(null) ? [] : [.. values.OfType<double>()];
            hasCorners |= numbers.Length == Quadrilateral.Numbers && !HasBoxes;
            double[]? box = numbers switch
            {
                { Length: 4 } => numbers,
                { Length: Quadrilateral.Numbers } when hasCorners => Quadrilateral.Bounds(numbers),

                // VOT's mark for a frame without the target.
                [0] when hasCorners => [0, 0, 0, 0],
                _ => null,
            };
            if (box is null)
            {
                string shown = line.Length > MaxShownLength ? $"{line[..MaxShownLength]}..." : line;
                throw Fault(
                    $"'{shown}' is not the four numbers x, y, w, h, nor a polygon's four corners in order. " +
                    "A table needs the header frame,x,y,w,h.");
            }

            Add(frame++, box, firstPixel: hasCorners ? 0 : 1, Fault);
        }

        ListedFrames = frame;
    }

    private void Add(long frame, double[] values, int firstPixel, Func<string, InputException> fault)
    {
        // Benchmarks mark a hidden target with NaN, with zeros or with a size of -1.
        boxes[frame] = null;
        if (values.Any(double.IsNaN) || values[2] <= 0 || values[3] <= 0) return;
        if (values.Any(value => Math.Abs(value) > FarthestPixels))
            throw fault($"has a value beyond the limit of {FarthestPixels:N0} pixels.");
        boxes[frame] = Box.FromCorner(
            (float)values[0] - firstPixel, (float)values[1] - firstPixel, (float)values[2], (float)values[3]);
    }

    /// <summary>Where something else parts the line into four or eight, its commas are decimal commas.</summary>
    private static string[] Fields(string line)
    {
        string[] parts = Split(line, " \t\u00A0;|\"");
        return parts.Length is 4 or Quadrilateral.Numbers
            && !parts.Any(part => part.StartsWith(',') || part.EndsWith(','))
            ? parts
            : Split(line, " \t\u00A0;|\",");
    }

    private static string[] Split(string line, string separators) =>
        line.Split(separators.ToCharArray(), StringSplitOptions.RemoveEmptyEntries);

    private static double? Number(string field) =>
        double.TryParse(
            field.Replace(',', '.').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture,
            out double value)
            ? value
            : null;

    /// <summary>Corners (x1, y1, x2, y2), or columns in another order, must not pass for the list's header.</summary>
    private static bool NamesOtherColumns(string[] fields) =>
        fields.Length == Columns.Length
        && fields.Any(field => Coordinate().IsMatch(field))
        && !ListHeader().IsMatch(string.Join(',', fields));

    [GeneratedRegex(@"^(.*[,;\t|])?[ ""#]*frame[ ""]*([,;\t|].*)?$",
        RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex TableHeader();

    [GeneratedRegex("^(x|left),(y|top),w(idth)?,h(eight)?$", RegexOptions.IgnoreCase)]
    private static partial Regex ListHeader();

    [GeneratedRegex(@"^(c?x([12c]|_.*|min|max)?|left|[0-9.]+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Coordinate();
}
