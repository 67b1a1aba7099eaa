using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization.Metadata;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Logs;

/// <summary>The table of what a log can hold: one MCAP channel of JSON for each kind of entry.</summary>
internal sealed record Topic(string Name, Type EntryType, string SchemaName, Func<JsonNode>? OwnSchema = null)
{
    public static JsonSerializerOptions Json { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    public static IReadOnlyList<Topic> All { get; } =
    [
        new("/telemetry", typeof(TickEntry), "biotrack.Telemetry", TickJson.Schema),
        new("/settings", typeof(SettingsEntry), "biotrack.Settings", SettingsJson.Schema),
        new("/advisors", typeof(AdvisorsEntry), "biotrack.Advisors"),
        new("/events", typeof(EventEntry), "biotrack.Event"),
        new("/camera", typeof(FrameEntry), "foxglove.RawImage"),
        new("/snapshot", typeof(SnapshotEntry), "foxglove.RawImage"),
        new("/motion", typeof(MotionEntry), "biotrack.Motion"),
        new("/scene", typeof(SceneEntry), "biotrack.Scene"),
        new("/truth", typeof(TruthEntry), "biotrack.Truth"),
        new("/outcome", typeof(OutcomeEntry), "biotrack.Outcome"),
        new("/team", typeof(TeamEntry), "biotrack.Team"),
    ];

    public static Topic Of(LogEntry entry) => All.First(topic => topic.EntryType == entry.GetType());

    public static JsonObject Property(string type, string description) => new()
    {
        ["type"] = type,
        ["description"] = description,
    };

    /// <summary>An enumeration as Foxglove reads it from a schema, and then shows names for the numbers.</summary>
    public static JsonArray NamedValues(Type enumeration) =>
    [
        .. Enum.GetValues(enumeration).Cast<Enum>().Select(value => new JsonObject
        {
            ["title"] = JsonNamingPolicy.SnakeCaseUpper.ConvertName(value.ToString()),
            ["const"] = Convert.ToInt32(value, CultureInfo.InvariantCulture),
        }),
    ];

    public McapChannel NewChannel()
    {
        var options = new JsonSchemaExporterOptions
        {
            TreatNullObliviousAsNonNullable = true,
            TransformSchemaNode = Annotate,
        };
        JsonNode schema = OwnSchema?.Invoke() ?? Json.GetJsonSchemaAsNode(EntryType, options);
        return new McapChannel(
            Name, "json", new McapSchema(SchemaName, "jsonschema", JsonSerializer.SerializeToUtf8Bytes(schema)));
    }

    /// <summary>Null if the message is not what its topic promises.</summary>
    public LogEntry? Decode(McapMessage message)
    {
        try
        {
            var entry = (LogEntry?)JsonSerializer.Deserialize(message.Data.Span, EntryType, Json);
            return entry?.IsValid() == true ? entry with { TimeNs = message.TimeNs } : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static JsonNode Annotate(JsonSchemaExporterContext context, JsonNode schema)
    {
        // The exporter lets a property with no setter be null. None ever is, and viewers take no unions.
        if (schema["type"] is JsonArray types) schema["type"] = (string?)types[0];
        if (context.TypeInfo.Type == typeof(byte[])) schema["contentEncoding"] = "base64";
        object[]? notes = context.PropertyInfo?.AttributeProvider?.GetCustomAttributes(inherit: false);
        if (notes?.OfType<DescriptionAttribute>().FirstOrDefault() is { } text)
            schema["description"] = text.Description;
        return schema;
    }
}
