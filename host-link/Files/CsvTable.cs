using System.Globalization;
using System.Text;
using CsvHelper;

namespace BioTrack.Files;

/// <summary>
/// The one reader for CSV files with a header. It streams rows by column name, as a program wrote them or as a
/// spreadsheet saved them again: any encoding, commas, semicolons, tabs or bars, decimal commas, a title above the
/// header, empty rows and # comments. Ask for columns in lower_snake_case. Every fault names the file and the line.
/// </summary>
/// <example><code>
/// using var table = CsvTable.Open(path, "frame", "x");
/// while (table.Read()) Use(table.WholeNumber("frame"), table.Number("x"));
/// </code></example>
internal sealed class CsvTable : IDisposable
{
    private const int MaxLinesAboveHeader = 20, MaxCommentsAboveHeader = 1000;
    private const int MaxRowBytes = 1 << 16;
    private const int MaxShownLength = 40;
    private const double MaxWholeNumber = 1e15;
    private static readonly char[] Delimiters = [',', ';', '\t', '|'];
    private static readonly string[] NoValue = ["", "nan", "-nan", "na", "n/a", "#n/a", "null", "none"];

    private readonly TextReader text;
    private readonly CsvReader reader;
    private readonly string[] header;
    private readonly char delimiter;
    private int headerLine;

    /// <summary>Takes over the stream. The header is the first line that has the required columns.</summary>
    public CsvTable(Stream stream, string name, params string[] required)
    {
        Name = name;
        try
        {
            text = TextFile.Decode(stream);
            (header, delimiter) = FindHeader(required);
        }
        catch (Exception e)
        {
            stream.Dispose();
            if (e is InvalidDataException) throw Damaged(e);
            throw;
        }

        reader = CsvReader.Create(new ErrorCellReader(text, delimiter), new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            CommentPrefix = '#',
            TrimWhitespace = true,
            TrackLineNumbers = true,
            MalformedData = CsvMalformedDataHandling.Throw,
            MaxRecordSize = MaxRowBytes,
        });
    }

    public string Name { get; }
    public long Line => headerLine + reader.LineNumber;

    public static CsvTable Open(string path, params string[] required) => new(InputFile.Open(path), path, required);

    /// <summary>The index of a column, or -1. An absent column reads as empty.</summary>
    public int Column(string name)
    {
        int index = Array.IndexOf(header, name);
        if (index == Array.LastIndexOf(header, name)) return index;
        throw new InputException($"{Name}, line {headerLine}: has two columns named {name}.");
    }

    /// <summary>Moves to the next row that is not empty.</summary>
    public bool Read()
    {
        try
        {
            while (reader.Read())
            {
                if (IsEmptyFrom(0)) continue;
                if (IsEmptyFrom(header.Length)) return true;
                throw Fault($"has {reader.FieldCount} fields, but the header has {header.Length}.");
            }

            return false;
        }
        catch (CsvFormatException e)
        {
            throw new InputException(
                $"{Name}, line {headerLine + e.LineNumber}: has a stray quote, or is over the limit of " +
                $"{MaxRowBytes:N0} bytes.", e);
        }
        catch (InvalidDataException e)
        {
            throw Damaged(e);
        }
    }

    public string Text(string column) => Text(Column(column));
    public double Number(string column) => Number(Column(column));
    public long WholeNumber(string column) => WholeNumber(Column(column));

    public string Text(int column) =>
        column >= 0 && column < reader.FieldCount ? reader[column].ToString().Trim() : "";

    /// <summary>NaN for an empty field, and for the usual ways to write that there is no value.</summary>
    public double NumberOrNaN(int column)
    {
        string field = Text(column);
        string plain = (delimiter == ',' ? field : field.Replace(',', '.')).Replace('−', '-');
        if (double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)) return value;
        if (NoValue.Contains(field, StringComparer.OrdinalIgnoreCase)) return double.NaN;
        return field.ToLowerInvariant() switch
        {
            "inf" or "+inf" => double.PositiveInfinity,
            "-inf" => double.NegativeInfinity,
            _ => throw NotA("number", column),
        };
    }

    public double Number(int column) =>
        NumberOrNaN(column) is var value && double.IsFinite(value) ? value : throw NotA("number", column);

    public long WholeNumber(int column) =>
        NumberOrNaN(column) is var value && double.IsInteger(value) && Math.Abs(value) < MaxWholeNumber
            ? (long)value
            : throw NotA("whole number", column);

    public InputException Fault(string cause) => new($"{Name}, line {Line}: {cause}");

    public void Dispose() => reader.Dispose();

    private (string[] Header, char Delimiter) FindHeader(string[] required)
    {
        string[] lacking = required;
        int comments = 0;
        while (headerLine++ < MaxLinesAboveHeader + comments && ReadShortLine() is string line)
        {
            if (line.TrimStart('"').StartsWith('#') && comments < MaxCommentsAboveHeader) comments++;
            foreach (char candidate in Delimiters)
            {
                string[] names = [.. line.Split(candidate).Select(AsColumnName)];
                string[] absent = [.. required.Except(names)];
                if (absent.Length == 0) return (names, candidate);
                if (absent.Length < lacking.Length) lacking = absent;
            }
        }

        throw new InputException(
            $"{Name}: has no column {string.Join(", ", lacking)}. Its header must name {string.Join(", ", required)}.");
    }

    // ReadLine would take a file without line ends into memory whole.
    private string? ReadShortLine()
    {
        var line = new StringBuilder();
        int letter;
        while ((letter = text.Read()) is not (-1 or '\n' or '\r'))
        {
            if (line.Append((char)letter).Length > MaxRowBytes)
                throw new InputException($"{Name}, line {headerLine}: is over the limit of {MaxRowBytes:N0} bytes.");
        }

        if (letter == '\r' && text.Peek() == '\n') text.Read();
        return letter == -1 && line.Length == 0 ? null : line.ToString();
    }

    private static string AsColumnName(string field) =>
        field.TrimStart('#').Trim().Trim('"').Trim().ToLowerInvariant().Replace(' ', '_').Replace('-', '_');

    private bool IsEmptyFrom(int firstColumn)
    {
        for (int column = firstColumn; column < reader.FieldCount; column++)
            if (Text(column).Length > 0) return false;
        return true;
    }

    private InputException NotA(string kind, int column)
    {
        string field = Text(column);
        if (field.Length > MaxShownLength) field = $"{field[..MaxShownLength]}...";
        return Fault($"{header[column]} is '{field.ReplaceLineEndings(" ")}', which is not a {kind}.");
    }

    private InputException Damaged(Exception cause) =>
        new($"{Name}: the compressed data is damaged or cut short.", cause);
}
