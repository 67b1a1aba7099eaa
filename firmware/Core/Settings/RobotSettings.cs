namespace BioTrack.Core.Settings;

/// <summary>The value of every setting, each within its range.</summary>
internal sealed class RobotSettings
{
    /// <summary>By <see cref="Setting"/>. Read directly to spare a call; write by <see cref="TrySet"/>.</summary>
    public readonly int[] Values = new int[Setting.Count];

    private readonly int[] _min = new int[Setting.Count], _max = new int[Setting.Count];

    public RobotSettings()
    {
        for (int setting = 0; setting < Setting.Count; setting++)
        {
            SettingInfo info = SettingTable.Describe(setting);
            Values[setting] = info.Default;
            _min[setting] = info.Min;
            _max[setting] = info.Max;
        }
    }

    /// <summary>Changes whenever a value does.</summary>
    public int Revision { get; private set; }

    /// <summary>Refuses an unknown setting or a value out of range, and then changes nothing.</summary>
    public bool TrySet(int setting, int value)
    {
        if (setting is < 0 or >= Setting.Count || value < _min[setting] || value > _max[setting]) return false;
        if (Values[setting] != value) Revision++;
        Values[setting] = value;
        return true;
    }
}
