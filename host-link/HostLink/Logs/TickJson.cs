using System.Collections;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using BioTrack.Core.Telemetry;

namespace BioTrack.HostLink.Logs;

/// <summary>
/// A tick as one flat object of numbers in their units, from which the whole numbers come back exactly.
/// </summary>
internal sealed class TickJson : JsonConverter<TickEntry>
{
    public const string NumberKey = "tick";

    /// <summary>
    /// How many fields firmware 1.0.0 had. Tables keep these in their places and put later ones last.
    /// </summary>
    public const int FirstReleaseFieldCount = 73;

    /// <summary>Every row of the table, indexed by <see cref="Field"/>.</summary>
    public static readonly FieldInfo[] Fields = [.. Enumerable.Range(0, Field.Count).Select(FieldTable.Describe)];

    private static readonly JsonEncodedText[] Keys = [.. Fields.Select(field => JsonEncodedText.Encode(field.Name))];

    public static JsonObject Schema()
    {
        var properties = new JsonObject
        {
            [NumberKey] = MessageSchema.Property("integer", "Rises by one a tick, unless ticks were lost."),
        };
        foreach ((int field, FieldInfo info) in Fields.Index())
        {
            JsonObject property = MessageSchema.Property(info.Divisor == 1 ? "integer" : "number", info.Meaning);
            if (FieldEnumerations.Of(field) is { } enumeration)
                property["oneOf"] = MessageSchema.NamedValues(enumeration);
            properties[info.Name] = property;
        }

        return new JsonObject { ["type"] = "object", ["properties"] = properties };
    }

    /// <summary>A stored number in the unit that its field's name ends with.</summary>
    public static double InUnits(int field, int stored) => (double)stored / Fields[field].Divisor;

    public override void Write(Utf8JsonWriter writer, TickEntry value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        writer.WriteNumber(NumberKey, value.Number);
        for (int field = 0; field < Keys.Length; field++)
        {
            if (!value.Has(field)) continue;
            int stored = value.Values[field];
            if (stored % Fields[field].Divisor == 0) writer.WriteNumber(Keys[field], stored / Fields[field].Divisor);
            else writer.WriteNumber(Keys[field], InUnits(field, stored));
        }

        writer.WriteEndObject();
    }

    /// <summary>A field that this version does not know is passed over.</summary>
    public override TickEntry Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartObject) throw new JsonException();
        int[] values = new int[Field.Count];
        var present = new BitArray(Field.Count);
        long number = 0;
        for (int expected = 0; reader.Read() && reader.TokenType == JsonTokenType.PropertyName;)
        {
            bool isNumber = reader.ValueTextEquals(NumberKey);
            int field = isNumber ? -1 : Find(ref reader, expected);
            reader.Read();
            if (isNumber) number = reader.GetInt64();
            else if (field < 0) reader.Skip();
            else values[field] = (int)Math.Round(reader.GetDouble() * Fields[field].Divisor);
            if (field >= 0) (present[field], expected) = (true, field + 1);
        }

        return new TickEntry(number, values) { Present = present.HasAllSet() ? null : present };
    }

    // Keys are written in the table's order, so the first one tried is nearly always right.
    private static int Find(ref Utf8JsonReader reader, int first)
    {
        for (int tried = 0; tried < Keys.Length; tried++)
        {
            int field = (first + tried) % Keys.Length;
            if (reader.ValueTextEquals(Keys[field].EncodedUtf8Bytes)) return field;
        }

        return -1;
    }
}
