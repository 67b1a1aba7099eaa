using System.Text;
using System.Text.RegularExpressions;

namespace BioTrack.Files;

/// <summary>
/// Passes a CSV on with a space before each line that starts with a spreadsheet's error value, such as #DIV/0!.
/// The parser would take that row for a comment and drop it without a word.
/// </summary>
internal sealed partial class ErrorCellReader(TextReader text, char delimiter) : TextReader
{
    private const int LongestErrorValue = 20;

    private readonly Queue<char> ahead = new();
    private bool atLineStart = true;

    public override int Read()
    {
        int letter = ahead.Count > 0 ? ahead.Dequeue() : text.Read();
        if (letter == '#' && atLineStart) letter = ReadFirstCell();
        atLineStart = letter is '\n' or '\r';
        return letter;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing) text.Dispose();
        base.Dispose(disposing);
    }

    // In every language these are capitals that end in ! or ?, except "not available".
    [GeneratedRegex(@"^#(¡?¿?[\p{Lu}\d/_]+[!?]|N/[AD]|NV) *$")]
    private static partial Regex ErrorValue();

    /// <summary>Queues the cell whose # was just read, and returns the first letter to pass on.</summary>
    private char ReadFirstCell()
    {
        var cell = new StringBuilder("#");
        int next;
        while ((next = text.Read()) is not (-1 or '\n' or '\r') && next != delimiter && cell.Length < LongestErrorValue)
            cell.Append((char)next);
        if (ErrorValue().IsMatch(cell.ToString())) cell.Insert(0, ' ');
        if (next != -1) cell.Append((char)next);
        foreach (char letter in cell.ToString()) ahead.Enqueue(letter);
        return ahead.Dequeue();
    }
}
