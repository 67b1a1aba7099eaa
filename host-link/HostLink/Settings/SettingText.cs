using System.Globalization;
using BioTrack.Core.Settings;
using BioTrack.Files;

namespace BioTrack.HostLink.Settings;

/// <summary>Settings as users write them: by name, in any letter case.</summary>
internal static class SettingText
{
    /// <summary>Every row of the table, indexed by <see cref="Setting"/>.</summary>
    public static IReadOnlyList<SettingInfo> All { get; } =
        [.. Enumerable.Range(0, Setting.Count).Select(SettingTable.Describe)];

    /// <param name="place">The option, or the file and line, for the message.</param>
    public static int Find(string name, string place)
    {
        for (int setting = 0; setting < All.Count; setting++)
            if (All[setting].Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) return setting;
        throw new InputException(
            $"{place}: no setting is named '{name.Trim()}'. `biotrack settings list` shows them all.");
    }

    /// <summary>Reads NAME=VALUE and checks the range.</summary>
    public static (int Setting, int Value) Parse(string assignment, string place) =>
        assignment.Split('=', 2) is [string name, string value]
            ? Parse(name, value, place)
            : throw new InputException($"{place}: '{assignment}' is not NAME=VALUE, such as hap.th2_percent=40.");

    public static (int Setting, int Value) Parse(string name, string value, string place)
    {
        int setting = Find(name, place);
        SettingInfo info = All[setting];
        bool isWhole = int.TryParse(value, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number);
        if (isWhole && number >= info.Min && number <= info.Max) return (setting, number);
        throw new InputException(
            $"{place}: {info.Name} takes a whole number from {info.Range()}, not '{value.Trim()}'.");
    }

    public static string Range(this SettingInfo info) => $"{info.Min} to {info.Max} {info.Unit}".TrimEnd();

    public static void Apply(this RobotSettings settings, IEnumerable<string> assignments, string place)
    {
        foreach ((int setting, int value) in assignments.Select(assignment => Parse(assignment, place)))
            settings.TrySet(setting, value);
    }
}
