using System.Globalization;
using BioTrack.Files;

namespace BioTrack.Simulator.Evaluation;

/// <summary>A setting or a scenario key with a value, as the user wrote it.</summary>
internal sealed record Assignment(string Name, string Value)
{
    /// <summary>A number where the value is one, so that JSON shows it as such.</summary>
    public object TypedValue =>
        double.TryParse(Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : Value;

    /// <param name="option">For the message.</param>
    public static Assignment Parse(string text, string option, string example) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] name, string value]
            ? new Assignment(name.ToLowerInvariant(), value)
            : throw new InputException($"{option}: '{text}' is not NAME=VALUE, such as {example}.");

    public static OrderedDictionary<string, object> ToDictionary(IEnumerable<Assignment> assignments)
    {
        OrderedDictionary<string, object> values = [];
        foreach (Assignment each in assignments) values[each.Name] = each.TypedValue;
        return values;
    }

    public override string ToString() => $"{Name}={Value}";
}
