using BioTrack.Core.Settings;

namespace BioTrack.Firmware.Tests.Settings;

public class SettingsTests
{
    private static readonly SettingInfo[] Table = [.. Enumerable.Range(0, Setting.Count).Select(SettingTable.Describe)];

    private readonly RobotSettings _settings = new();

    [Fact]
    public void Each_setting_has_its_own_name_and_starts_at_a_default_in_range()
    {
        Assert.Distinct(Table.Select(info => info.Name));
        Assert.Equal(Table.Select(info => info.Default), _settings.Values);
        Assert.All(Table, info => Assert.InRange(info.Default, info.Min, info.Max));
    }

    [Fact]
    public void Both_ends_of_each_range_are_taken() => Assert.All(Table, (info, setting) =>
    {
        foreach (int value in (int[])[info.Min, info.Max])
        {
            Assert.True(_settings.TrySet(setting, value));
            Assert.Equal(value, _settings.Values[setting]);
        }
    });

    [Fact]
    public void A_value_out_of_range_is_refused_and_changes_nothing() => Assert.All(Table, (info, setting) =>
    {
        int[] outOfRange = [info.Min - 1, info.Max + 1, int.MinValue, int.MaxValue];
        Assert.All(outOfRange, value => Assert.False(_settings.TrySet(setting, value)));
        Assert.Equal((info.Default, 0), (_settings.Values[setting], _settings.Revision));
    });

    [Theory]
    [InlineData(-1)]
    [InlineData(Setting.Count)]
    public void An_unknown_setting_is_refused(int setting) => Assert.False(_settings.TrySet(setting, 1));

    [Fact]
    public void Only_a_change_makes_a_revision()
    {
        _settings.TrySet(Setting.LookMs, _settings.Values[Setting.LookMs]);
        Assert.Equal(0, _settings.Revision);

        _settings.TrySet(Setting.LookMs, _settings.Values[Setting.LookMs] + 1);
        Assert.NotEqual(0, _settings.Revision);
    }
}
