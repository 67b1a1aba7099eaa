using BioTrack.Core.Settings;
using BioTrack.Files;

namespace BioTrack.HostLink.Settings;

/// <summary>Settings as TOML. Its [settings] table is that of a scenario, so it can be pasted into one.</summary>
internal static class SettingsFile
{
    public const int Version = 1;
    private const int MaxBytes = 64 << 10, AssignmentWidth = 34;

    /// <summary>The settings that the file names, every one within its range.</summary>
    public static (int Setting, int Value)[] Read(string path)
    {
        var keys = new TomlKeys(TextFile.Read(path, MaxBytes), path);
        keys.RequireVersion(Version);
        (string Name, string Value, string Place)[] entries = keys.Table("settings");
        if (entries.Length == 0)
            throw new InputException($"{path}: holds no settings. They go below a line `[settings]`.");
        keys.RefuseUnread();
        return [.. entries.Select(entry => SettingText.Parse(entry.Name, entry.Value, entry.Place))];
    }

    /// <param name="values">Indexed by <see cref="Setting"/>.</param>
    public static void Write(string path, int[] values) => OutputFile.WriteText(path, writer =>
    {
        writer.WriteLine($"version = {Version}\n\n[settings]");
        foreach ((SettingInfo info, int value) in SettingText.All.Zip(values))
            writer.WriteLine($"{$"{info.Name} = {value}",-AssignmentWidth} # {info.Range()}. {info.Meaning}");
    });
}
