using System.Globalization;
using BioTrack.Files;

namespace BioTrack.Simulator.World.Scenarios;

/// <summary>
/// Reads a document's keys for one seed. A list means one of its entries, and "1..4" anything in that range. Each key
/// draws from its own random stream, so pinning one leaves the others as they were. Every entry of a list is checked,
/// whichever is drawn, and every fault names its line.
/// </summary>
internal sealed class ScenarioKeys(ScenarioDocument document, int seed)
{
    private const string RangeMark = "..";

    private readonly List<string> _known = [];

    /// <summary>Every key that has been asked for, whether or not the file has it.</summary>
    public IReadOnlyList<string> Known => _known;

    /// <summary>Whether any value read so far depends on the seed.</summary>
    public bool HasDrawn { get; private set; }

    public bool Has(string key) => document.Values.ContainsKey(key);

    public float Number(string key, float usual, float least, float most) =>
        Draw(key, usual, (value, random) =>
        {
            (float low, float high) = Range(key, value, least, most);
            return low == high ? low : random.Between(low, high);
        });

    public int Whole(string key, int usual, int least, int most) => Draw(key, usual, (value, random) =>
    {
        (float low, float high) = Range(key, value, least, most);
        if (!float.IsInteger(low) || !float.IsInteger(high))
            throw Fault(key, $"is {(float.IsInteger(low) ? high : low)}; it must be a whole number");
        return (int)low + random.Below((int)(high - low) + 1);
    });

    /// <summary>A number that is the same for every seed.</summary>
    public float Constant(string key, float usual, float least, float most)
    {
        if (Find(key) is not { } value) return usual;
        (float low, float high) = Range(key, value, least, most);
        return low == high ? low : throw Fault(key, "must be one number, not a range");
    }

    public bool Flag(string key, bool usual) => Draw(key, usual, (value, _) => value switch
    {
        bool flag => flag,
        Override given when bool.TryParse(given.Text, out bool flag) => flag,
        1.0 or Override("1") => true,
        0.0 or Override("0") => false,
        _ => throw Fault(key, "must be true or false, without quotes"),
    });

    public string Text(string key, string usual) => Find(key) is { } value ? TextOf(key, value) : usual;

    public T Choice<T>(string key, T usual) where T : struct, Enum => Draw(key, usual, (value, _) =>
    {
        string text = TextOf(key, value).Trim();
        return Enum.GetNames<T>().Contains(text, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<T>(text, ignoreCase: true)
            : throw Fault(
                key, $"is \"{text}\"; it must be one of {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}");
    });

    /// <param name="same">What the word "same" stands for, where it may be used.</param>
    /// <param name="piece">Tells apart the draws of several things that share one key.</param>
    public Paint Colour(string key, Paint usual, Paint? same = null, int piece = 0) => Draw(
        key,
        usual,
        (value, random) =>
        {
            string text = TextOf(key, value).Trim();
            if (same is { } other && text.Equals("same", StringComparison.OrdinalIgnoreCase)) return other;
            HasDrawn |= Paint.Parse(text) is null;
            return PaintText.Draw(text, random) ?? throw Fault(
                key, $"is \"{text}\"; it must be a colour such as \"{usual}\", a range of two, \"vivid\" or \"any\"");
        },
        piece);

    /// <summary>A list of places, each [x, y].</summary>
    public Vector2[] Points(string key) => Find(key) switch
    {
        null => [],
        object[] points => [.. points.Select(point => point is object[] and [double x, double y]
            && float.IsFinite((float)(x * y))
                ? new Vector2((float)x, (float)y)
                : throw Fault(key, "must be a list of places such as [[0, 1], [1.5, -0.5]]"))],
        _ => throw Fault(key, "must be a list of places such as [[0, 1], [1.5, -0.5]]"),
    };

    /// <summary>
    /// A key that may be given for each kind apart, as in <c>target.ball.height_m</c>. The plain
    /// <c>target.height_m</c> outranks those, so that one line pins it.
    /// </summary>
    public T ByKind<TKind, T>(string table, TKind kind, string name, Func<string, T> read) where TKind : struct, Enum
    {
        T value = read($"{table}.{name}");
        foreach (TKind each in Enum.GetValues<TKind>())
        {
            string key = ScenarioDocument.Normalised($"{table}.{each}.{name}");
            if (!Has(key)) continue;
            T own = read(key);
            if (each.Equals(kind) && !Has($"{table}.{name}")) value = own;
        }

        return value;
    }

    /// <summary>The tables directly under one, by their full names, in the order of the file.</summary>
    public string[] TablesUnder(string name) =>
    [
        .. KeysUnder(name).Select(key => key[..key.LastIndexOf('.')]).Where(table => table != name).Distinct(),
    ];

    /// <summary>All of a table's entries as written, for another reader to judge.</summary>
    public (string Name, string Value, string Place)[] Table(string name) =>
    [
        .. KeysUnder(name).Select(key => (
            key[(name.Length + 1)..],
            Find(key) switch
            {
                double number => $"{number}",
                bool flag => flag ? "1" : "0",
                string text => text,
                Override given => given.Text,
                _ => throw Fault(key, "must be a single value"),
            },
            Place(key))),
    ];

    public void RefuseUnread()
    {
        if (document.Values.Keys.Except(_known).FirstOrDefault() is not { } stray) return;
        string table = stray[..(stray.LastIndexOf('.') + 1)];
        string[] siblings = [.. _known.Where(key => table != "" && key.StartsWith(table, StringComparison.Ordinal))];
        IEnumerable<string> offered = siblings.Length > 0
            ? siblings.Select(key => key[table.Length..])
            : _known.Select(key => key.Contains('.') ? $"[{key.Split('.')[0]}]" : key).Append("[settings]");
        throw Fault(stray, $"is not a known key. Known here: {string.Join(", ", offered.Distinct())}");
    }

    /// <summary>Where a key stands, or the first key of a table.</summary>
    public string Place(string keyOrTable) =>
        document.Values.GetValueOrDefault(KeysUnder(keyOrTable).FirstOrDefault(keyOrTable))?.Place ?? document.Source;

    public InputException Fault(string key, string cause) => new($"{Place(key)}: {key} {cause}.");

    private IEnumerable<string> KeysUnder(string table) =>
        document.Values.Keys.Where(key => key.StartsWith($"{table}.", StringComparison.Ordinal));

    private object? Find(string key)
    {
        _known.Add(key);
        return document.Values.GetValueOrDefault(key)?.Value;
    }

    private T Draw<T>(string key, T usual, Func<object, SeededRandom, T> read, int piece = 0)
    {
        if (Find(key) is not { } value) return usual;
        var random = new SeededRandom(seed, $"{key} {piece}");
        if (value is not object[] choices) return read(value, random);
        if (choices.Length == 0) throw Fault(key, "is an empty list");
        HasDrawn = true;
        int chosen = random.Below(choices.Length);
        return Array.ConvertAll(choices, choice => read(choice, random))[chosen];
    }

    private string TextOf(string key, object value) =>
        value as string ?? (value as Override)?.Text ?? throw Fault(key, "must be text in quotes");

    private (float Low, float High) Range(string key, object value, float least, float most)
    {
        float Parse(string text) => float.TryParse(text, NumberStyles.Float, null, out float number)
            ? number
            : throw Fault(key, $"is \"{TextOf(key, value)}\"; it must be a number, or a range such as \"1..4\"");

        (float low, float high) = value switch
        {
            double number => ((float)number, (float)number),
            string or Override when TextOf(key, value).Split(RangeMark) is [var from, var to] =>
                (Parse(from), Parse(to)),
            Override given => (Parse(given.Text), Parse(given.Text)),
            _ => throw Fault(key, "must be a number, without quotes, or a range such as \"1..4\""),
        };
        foreach (float end in (ReadOnlySpan<float>)[low, high])
            if (!(end >= least && end <= most)) throw Fault(key, $"is {end}; it must be from {least} to {most}");
        HasDrawn |= low != high;
        return (MathF.Min(low, high), MathF.Max(low, high));
    }
}
