namespace BioTrack.Core.Settings;

/// <summary>One row of <see cref="SettingTable"/>.</summary>
internal sealed class SettingInfo(string name, string unit, int min, int max, int byDefault, string meaning)
{
    public readonly string Name = name, Unit = unit, Meaning = meaning;
    public readonly int Min = min, Max = max, Default = byDefault;
}
