using System.Text.Json;
using System.Text.Json.Serialization;
using BioTrack.Core.Common;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Settings;
using BioTrack.HostLink.Viewer.Analysis;

namespace BioTrack.HostLink.Viewer;

/// <summary>
/// What the page is told, the same in a report and live: messages of a topic, a time in seconds and data. The
/// serialiser escapes every character that could end a script element, so a log's text stays text.
/// </summary>
internal static class PageJson
{
    /// <summary>The core's tables, so that the page repeats none of them.</summary>
    public static string Tables { get; } = Message("/tables", new
    {
        Fields = TickJson.Fields.Select((field, index) => new
        {
            field.Name,
            field.Divisor,
            field.Meaning,
            Kind = InWords(field.Kind),
            Names = FieldEnumerations.Of(index) is { } coded ? NamesOf(coded) : null,
        }),
        Settings = SettingText.All.Select(
            setting => new { setting.Name, setting.Unit, setting.Min, setting.Max, setting.Default, setting.Meaning }),
        Modes = NamesOf(typeof(Mode)),
        Policies = NamesOf(typeof(Policy)),
        StopReasons = NamesOf(typeof(StopReason)),
        WarningBits = Enum.GetValues<Warnings>().ToDictionary(warning => InWords(warning), warning => (int)warning),
        LargestSettingsFileBytes = SettingsFile.MaxBytes,
    });

    public static string InWords(Enum value) =>
        JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()).Replace('_', ' ');

    public static string Message(string topic, object data, double timeS = 0) =>
        Write(new Envelope(topic, timeS, data));

    public static string Message(LogEntry entry, double timeS) => Message(Topic.Of(entry).Name, entry, timeS);

    public static string Message(TrackingChange change) =>
        Message("/tracking", new { change.Found, change.AfterS }, change.TimeS);

    public static string Message(AnnotatedTick tick, double timeS) => Write(Enclose(tick, timeS));

    /// <summary>A picture carries the tick that looked at it, so that it gets no other tick's marks.</summary>
    public static string Message(ImageEntry picture, AnnotatedTick? tick, Func<LogEntry, double> secondsTo) => Write(
        new Envelope(Topic.Of(picture).Name, secondsTo(picture), picture)
        {
            Tick = tick is null ? null : Enclose(tick, secondsTo(tick.Entry)),
        });

    private static IEnumerable<string> NamesOf(Type coded) => Enum.GetValues(coded).Cast<Enum>().Select(InWords);

    // A tick goes as bare numbers, which take a seventh of the room. A field that it lacks is null.
    private static Envelope Enclose(AnnotatedTick tick, double timeS)
    {
        int?[] values = [.. tick.Entry.Values.Select((value, field) => tick.Entry.Has(field) ? value : (int?)null)];
        return new(Topic.Of(tick.Entry).Name, timeS, values) { Annotation = tick.Annotation };
    }

    private static string Write(Envelope message) =>
        JsonSerializer.Serialize(message with { T = Math.Round(message.T, 3) }, Topic.Json);

    private sealed record Envelope(string Topic, double T, object Data)
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public TickAnnotation? Annotation { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public Envelope? Tick { get; init; }
    }
}
