using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Logs;

/// <summary>One MCAP channel of JSON, and the table of those that hold a log's entries.</summary>
internal sealed record Topic(string Name, Type MessageType, string SchemaName, Func<JsonNode>? OwnSchema = null)
{
    private McapSchema? _schema;

    public static JsonSerializerOptions Json { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    /// <summary>Their order gives the channels their numbers, so new ones go last.</summary>
    public static IReadOnlyList<Topic> All { get; } =
    [
        new("/telemetry", typeof(TickEntry), "biotrack.Telemetry", TickJson.Schema),
        new("/settings", typeof(SettingsEntry), "biotrack.Settings", SettingsJson.Schema) { IsLatched = true },
        new("/advisors", typeof(AdvisorsEntry), "biotrack.Advisors"),
        new("/events", typeof(EventEntry), "biotrack.Event"),
        new("/camera", typeof(FrameEntry), "foxglove.RawImage"),
        new("/snapshot", typeof(SnapshotEntry), "foxglove.RawImage"),
        new("/motion", typeof(MotionEntry), "biotrack.Motion"),
        new("/scene", typeof(SceneEntry), "biotrack.Scene") { IsLatched = true },
        new("/truth", typeof(TruthEntry), "biotrack.Truth"),
        new("/outcome", typeof(OutcomeEntry), "biotrack.Outcome"),
        new("/team", typeof(TeamEntry), "biotrack.Team"),
    ];

    /// <summary>
    /// A message holds until the next. It is written twice, so that no one chunk is needed for the rest.
    /// </summary>
    public bool IsLatched { get; init; }

    public McapSchema Schema => _schema ??= new McapSchema(
        SchemaName,
        McapFormat.JsonSchemaEncoding,
        JsonSerializer.SerializeToUtf8Bytes(OwnSchema?.Invoke() ?? MessageSchema.Of(MessageType)));

    public static Topic Of(LogEntry entry) => All.First(topic => topic.MessageType == entry.GetType());

    public McapChannel NewChannel() => new(Name, McapFormat.JsonEncoding, Schema);

    /// <summary>Null if the message is not what its topic promises.</summary>
    public LogEntry? Decode(McapMessage message)
    {
        try
        {
            var entry = (LogEntry?)JsonSerializer.Deserialize(message.Data.Span, MessageType, Json);
            return message.TimeNs >= 0 && entry?.IsValid() == true ? entry with { TimeNs = message.TimeNs } : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
