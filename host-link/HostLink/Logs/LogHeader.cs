using BioTrack.Core;
using BioTrack.Files;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Logs;

/// <summary>What a log is of. It is stored as the MCAP metadata record named "biotrack".</summary>
/// <param name="Source">The command that wrote it: sim, hil, record, dashboard or history.</param>
/// <param name="Firmware">The version of the firmware that ran.</param>
internal sealed record LogHeader(string Source, string Title, string Firmware)
{
    public const string RecordName = "biotrack";

    /// <summary>Raised only by a change that would mislead an earlier reader. New topics and keys do not.</summary>
    private const string Format = "1";

    /// <summary>The version of the core that this program simulates and replays with.</summary>
    public static string OwnVersion { get; } =
        $"{FirmwareVersion.Major}.{FirmwareVersion.Minor}.{FirmwareVersion.Patch}";

    /// <summary>What the scenario says of itself. Empty for a real robot.</summary>
    public string Description { get; init; } = "";

    public static LogHeader From(McapMetadata metadata, string path)
    {
        string Value(string key) => metadata.Values.GetValueOrDefault(key, "");
        return Value("format") == Format
            ? new LogHeader(Value("source"), Value("title"), Value("firmware")) { Description = Value("description") }
            : throw new InputException(
                $"{path}: has log format '{Value("format")}'; this biotrack reads {Format}. Update biotrack.");
    }

    public McapMetadata ToMetadata() => new(RecordName, new Dictionary<string, string>
    {
        ["format"] = Format,
        ["source"] = Source,
        ["title"] = Title,
        ["firmware"] = Firmware,
        ["description"] = Description,
    });
}
