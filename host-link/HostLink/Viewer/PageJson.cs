using System.Text.Json;
using BioTrack.Core.Common;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Settings;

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
        Fields = TickJson.Fields.Select(field => new { field.Name, field.Divisor }),
        Settings = SettingText.All.Select(
            setting => new { setting.Name, setting.Unit, setting.Min, setting.Max, setting.Default, setting.Meaning }),
        Modes = Enum.GetValues<Mode>().Select(mode => InWords(mode)),
        Policies = Enum.GetValues<Policy>().Select(policy => InWords(policy)),
        StopReasons = Enum.GetValues<StopReason>().Select(reason => InWords(reason)),
    });

    public static string InWords(Enum value) =>
        JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()).Replace('_', ' ');

    public static string Message(string topic, object data, double timeS = 0) =>
        JsonSerializer.Serialize(new { Topic = topic, T = Math.Round(timeS, 3), Data = data }, Topic.Json);

    // A tick goes as bare numbers, which take a seventh of the room.
    public static string Message(LogEntry entry, double timeS) =>
        Message(Topic.Of(entry).Name, entry is TickEntry tick ? tick.Values : entry, timeS);
}
