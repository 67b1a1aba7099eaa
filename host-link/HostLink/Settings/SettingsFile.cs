using BioTrack.Core.Settings;
using BioTrack.Files;

namespace BioTrack.HostLink.Settings;

/// <summary>Settings as TOML. Its [settings] table is that of a scenario, so it can be pasted into one.</summary>
internal static class SettingsFile
{
    public const int Version = 1;
    public const int MaxBytes = 64 << 10;
    private const int AssignmentWidth = 34;

    /// <summary>The settings that the file names, every one within its range.</summary>
    public static (int Setting, int Value)[] Read(string path) => Parse(TextFile.Read(path, MaxBytes), path);

    /// <param name="source">The file's name, for messages.</param>
    public static (int Setting, int Value)[] Parse(string text, string source)
    {
        var keys = new TomlKeys(text, source);
        keys.RequireVersion(Version);
        (string Name, string Value, string Place)[] entries = keys.Table("settings");
        if (entries.Length == 0)
            throw new InputException($"{source}: holds no settings. They go below a line `[settings]`.");
        keys.RefuseUnread();
        return [.. entries.Select(entry => SettingText.Parse(entry.Name, entry.Value, entry.Place))];
    }

    /// <param name="values">Indexed by <see cref="Setting"/>.</param>
    public static void Write(string path, int[] values) => OutputFile.WriteText(path, writer => Write(writer, values));

    public static void Write(TextWriter writer, int[] values)
    {
        writer.WriteLine($"version = {Version}\n\n[settings]");
        foreach ((SettingInfo info, int value) in SettingText.All.Zip(values))
            writer.WriteLine($"{$"{info.Name} = {value}",-AssignmentWidth} # {info.Range()}. {info.Meaning}");
    }
}
