using BioTrack.Files;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace BioTrack.HostLink.Settings;

/// <summary>A TOML file as dotted keys in any letter case, read with ranges. Every fault names its line.</summary>
internal sealed class TomlKeys
{
    private readonly string _source;
    private readonly OrderedDictionary<string, KeyValueSyntax> _entries = [];
    private readonly List<string> _known = [];

    public TomlKeys(string text, string source)
    {
        _source = source;
        DocumentSyntax document = SyntaxParser.Parse(text, source);
        if (document.Diagnostics.FirstOrDefault(note => note.Kind == DiagnosticMessageKind.Error) is { } error)
            throw new InputException($"{Place(error.Span)}: is not valid TOML: {error.Message}");

        foreach (KeyValueSyntax entry in document.KeyValues) Add("", entry);
        foreach (TableSyntaxBase table in document.Tables)
            foreach (KeyValueSyntax entry in table.Items) Add($"{Dotted(table.Name!)}.", entry);
    }

    public void RequireVersion(int newest)
    {
        if (!_entries.ContainsKey("version"))
            throw new InputException($"{_source}: needs the line `version = {newest}` at its top.");
        if (Whole("version", newest, 1, int.MaxValue) > newest)
            throw Fault("version", $"is newer than {newest}, the latest that this release reads. Update biotrack");
    }

    public float Number(string key, float usual, float least, float most)
    {
        float value = Find(key) switch
        {
            null => usual,
            IntegerValueSyntax whole => whole.Value,
            FloatValueSyntax real => (float)real.Value,
            _ => throw Fault(key, "must be a number, without quotes"),
        };
        if (value >= least && value <= most) return value;
        throw Fault(key, $"is {value}; it must be from {least} to {most}");
    }

    public int Whole(string key, int usual, int least, int most)
    {
        float value = Number(key, usual, least, most);
        return float.IsInteger(value) ? (int)value : throw Fault(key, $"is {value}; it must be a whole number");
    }

    public string Text(string key, string usual) => Find(key) switch
    {
        null => usual,
        StringValueSyntax text => text.Value ?? "",
        _ => throw Fault(key, "must be text in quotes"),
    };

    public T Choice<T>(string key, T usual) where T : struct, Enum
    {
        string text = Text(key, usual.ToString()).Trim();
        return Enum.GetNames<T>().Contains(text, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<T>(text, ignoreCase: true)
            : throw Fault(
                key, $"is \"{text}\"; it must be one of {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}");
    }

    /// <summary>All of a table's entries as written, for another reader to judge.</summary>
    public (string Name, string Value, string Place)[] Table(string name) =>
    [
        .. _entries.Keys.Where(key => key.StartsWith($"{name}.", StringComparison.Ordinal)).Select(key => (
            key[(name.Length + 1)..],
            Find(key) switch
            {
                IntegerValueSyntax whole => $"{whole.Value}",
                FloatValueSyntax real => $"{real.Value}",
                BooleanValueSyntax flag => flag.Value ? "1" : "0",
                StringValueSyntax text => text.Value ?? "",
                _ => throw Fault(key, "must be a single value"),
            },
            Place(_entries[key].Span))),
    ];

    public void RefuseUnread()
    {
        if (_entries.Keys.Except(_known).FirstOrDefault() is not { } stray) return;
        string table = stray[..(stray.IndexOf('.') + 1)];
        string[] siblings = [.. _known.Where(key => table != "" && key.StartsWith(table, StringComparison.Ordinal))];
        IEnumerable<string> offered = siblings.Length > 0
            ? siblings.Select(key => key[table.Length..])
            : _known.Select(key => key.Contains('.') ? $"[{key.Split('.')[0]}]" : key).Append("[settings]").Distinct();
        throw Fault(stray, $"is not a known key. Known here: {string.Join(", ", offered)}");
    }

    public InputException Fault(string key, string cause) => new($"{Place(_entries[key].Span)}: {key} {cause}.");

    private ValueSyntax? Find(string key)
    {
        _known.Add(key);
        return _entries.GetValueOrDefault(key)?.Value;
    }

    private void Add(string prefix, KeyValueSyntax entry)
    {
        string key = prefix + Dotted(entry.Key!);
        if (entry.Value is InlineTableSyntax inline)
            foreach (InlineTableItemSyntax item in inline.Items) Add($"{key}.", item.KeyValue!);
        else if (!_entries.TryAdd(key, entry))
            throw new InputException($"{Place(entry.Span)}: {key} is given twice.");
    }

    private string Place(SourceSpan span) => $"{_source}, line {span.Start.Line + 1}";

    private static string Dotted(KeySyntax key) =>
        string.Join('.', key.DotKeys.Select(part => part.Key).Prepend(key.Key).Select(Unquoted)).ToLowerInvariant();

    private static string? Unquoted(BareKeyOrStringValueSyntax? part) =>
        part is StringValueSyntax quoted ? quoted.Value : ((BareKeySyntax)part!).Key!.Text;
}
