using BioTrack.Files;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace BioTrack.Simulator.World.Scenarios;

/// <param name="Value">A double, a string, a bool, an array of those, or an <see cref="Override"/>.</param>
/// <param name="Place">The file and line, or the option, as a message gives it.</param>
internal sealed record ScenarioValue(object Value, string Place);

/// <summary>A value from the command line. It has no quotes to tell its type, so the key decides that.</summary>
internal sealed record Override(string Text);

/// <summary>
/// A scenario file as dotted keys in lower case, before anything is drawn or checked. The tables of an array such as
/// <c>[[obstacle]]</c> are numbered from 1, so that each of their keys has a name.
/// </summary>
internal sealed class ScenarioDocument
{
    private readonly OrderedDictionary<string, ScenarioValue> _values;

    public ScenarioDocument(string text, string source)
    {
        (Source, _values) = (source, []);
        DocumentSyntax document = SyntaxParser.Parse(text, source);
        if (document.Diagnostics.FirstOrDefault(note => note.Kind == DiagnosticMessageKind.Error) is { } error)
            throw new InputException($"{Place(error.Span)}: is not valid TOML: {error.Message}");

        foreach (KeyValueSyntax entry in document.KeyValues) Add("", entry);
        Dictionary<string, int> counts = [];
        foreach (TableSyntaxBase table in document.Tables)
        {
            string name = Dotted(table.Name!);
            if (table is TableArraySyntax) name += $".{counts[name] = counts.GetValueOrDefault(name) + 1}";
            foreach (KeyValueSyntax entry in table.Items) Add($"{name}.", entry);
        }
    }

    private ScenarioDocument(ScenarioDocument original) => (Source, _values) = (original.Source, new(original._values));

    public string Source { get; }

    public IReadOnlyDictionary<string, ScenarioValue> Values => _values;

    public static string Normalised(string key) => key.Trim().ToLowerInvariant();

    public ScenarioDocument With(IEnumerable<(string Key, string Value)> overrides, string place)
    {
        var changed = new ScenarioDocument(this);
        foreach ((string key, string value) in overrides)
            changed._values[Normalised(key)] = new ScenarioValue(new Override(value.Trim().Trim('"')), place);
        return changed;
    }

    private void Add(string prefix, KeyValueSyntax entry) => Add(prefix + Dotted(entry.Key!), entry.Value!, entry.Span);

    private void Add(string key, ValueSyntax value, SourceSpan span)
    {
        if (value is InlineTableSyntax table)
        {
            foreach (InlineTableItemSyntax item in table.Items) Add($"{key}.", item.KeyValue!);
        }
        else if (value is ArraySyntax array && array.Items.Any(item => item.Value is InlineTableSyntax))
        {
            foreach ((int index, ArrayItemSyntax item) in array.Items.Index())
                Add($"{key}.{index + 1}", item.Value!, item.Span);
        }
        else if (!_values.TryAdd(key, new ScenarioValue(Plain(value), Place(span))))
        {
            throw new InputException($"{Place(span)}: {key} is given twice.");
        }
    }

    private string Place(SourceSpan span) => $"{Source}, line {span.Start.Line + 1}";

    private static object Plain(ValueSyntax value) => value switch
    {
        IntegerValueSyntax whole => (double)whole.Value,
        FloatValueSyntax real => real.Value,
        BooleanValueSyntax flag => flag.Value,
        StringValueSyntax text => text.Value ?? "",
        ArraySyntax array => array.Items.Select(item => Plain(item.Value!)).ToArray(),
        _ => value,
    };

    private static string Dotted(KeySyntax key) =>
        Normalised(string.Join('.', key.DotKeys.Select(part => part.Key).Prepend(key.Key).Select(Unquoted)));

    private static string? Unquoted(BareKeyOrStringValueSyntax? part) =>
        part is StringValueSyntax quoted ? quoted.Value : ((BareKeySyntax)part!).Key!.Text;
}
