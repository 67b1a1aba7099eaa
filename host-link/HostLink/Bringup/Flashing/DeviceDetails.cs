using System.Globalization;
using System.Text.RegularExpressions;
using BioTrack.Files;

namespace BioTrack.HostLink.Bringup.Flashing;

/// <summary>What `nanoff --devicedetails` says of a board's runtime.</summary>
/// <param name="Checksums">By the name of each native assembly.</param>
internal sealed partial record DeviceDetails(
    string? Target, string? Runtime, IReadOnlyDictionary<string, uint> Checksums)
{
    public const int MaxBytes = 1 << 20;

    /// <param name="source">Names the text in an error.</param>
    public static DeviceDetails Parse(string text, string source) => TryParse(text) ?? throw new InputException(
        $"{source}: lists no native assemblies. It must be all that `nanoff --nanodevice --devicedetails` prints "
        + "for a board that has a runtime.");

    public static DeviceDetails? TryParse(string text)
    {
        string plain = ColourCode().Replace(text, "");
        Dictionary<string, uint> checksums = new(StringComparer.OrdinalIgnoreCase);
        foreach (Match line in NativeLine().Matches(plain))
            checksums[line.Groups["name"].Value] = uint.Parse(line.Groups["hex"].Value, NumberStyles.HexNumber, null);
        string? Value(Regex line) => line.Match(plain) is { Success: true } found ? found.Groups[1].Value : null;
        return checksums.Count == 0 ? null : new DeviceDetails(Value(TargetLine()), Value(RuntimeLine()), checksums);
    }

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex ColourCode();

    [GeneratedRegex(
        @"(?<name>[\w.]+)[ \t]+v[\d.]+,[ \t]*checksum[ \t]+0x(?<hex>[0-9a-f]{1,8})\b",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex NativeLine();

    [GeneratedRegex(@"\bTarget:[ \t]*(\w+)", RegexOptions.IgnoreCase)]
    private static partial Regex TargetLine();

    [GeneratedRegex(@"CLR Version:[ \t]*([\d.]+)", RegexOptions.IgnoreCase)]
    private static partial Regex RuntimeLine();
}
