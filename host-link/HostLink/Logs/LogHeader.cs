using BioTrack.Core;
using BioTrack.Files;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Logs;

/// <summary>
/// What a log is of. It is stored as the MCAP metadata record named "biotrack". The telemetry's channel holds a copy,
/// since a channel is checksummed and repeated, and outlasts tools that drop metadata.
/// </summary>
/// <param name="Source">The command that wrote it: sim, hil, record, dashboard or history.</param>
/// <param name="Firmware">The version of the firmware that ran.</param>
internal sealed record LogHeader(string Source, string Title, string Firmware)
{
    public const string RecordName = "biotrack";

    /// <summary>Raised only by a change that would mislead an earlier reader. New topics and keys do not.</summary>
    private const string Format = "1", FormatKey = "format";

    /// <summary>The version of the core that this program simulates and replays with.</summary>
    public static string OwnVersion { get; } =
        $"{FirmwareVersion.Major}.{FirmwareVersion.Minor}.{FirmwareVersion.Patch}";

    /// <summary>What the scenario says of itself. Empty for a real robot.</summary>
    public string Description { get; init; } = "";

    /// <summary>The header's keys from the copy that deserves most trust, or null if the file has none.</summary>
    public static McapMap? Find(McapContents contents)
    {
        McapMap? record = contents.Metadata
            .LastOrDefault(metadata => metadata.Name == RecordName && metadata.Values.ContainsKey(FormatKey))?.Values;
        McapMap? copy = contents.Channels.Values
            .FirstOrDefault(channel => channel.Topic == Topic.All[0].Name && channel.Metadata.ContainsKey(FormatKey))
            ?.Metadata;
        return contents.IsDamaged ? copy ?? record : record ?? copy;
    }

    public static LogHeader From(McapContents contents, string path)
    {
        if (Find(contents) is not { } values) return new LogHeader("", Path.GetFileName(path), "");
        string Value(string key) => values.GetValueOrDefault(key, "");
        return Value(FormatKey) == Format
            ? new LogHeader(Value("source"), Value("title"), Value("firmware")) { Description = Value("description") }
            : throw new InputException(
                $"{path}: has log format '{Value(FormatKey)}'; this biotrack reads {Format}. Update biotrack.");
    }

    public McapMap ToMap() => new()
    {
        [FormatKey] = Format,
        ["source"] = Source,
        ["title"] = Title,
        ["firmware"] = Firmware,
        ["description"] = Description,
    };
}
