using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Perception.Colours;

public class AppearanceTests
{
    private const int Pixel = (48 * FrameFormat.RowBytes) + 96;

    private readonly TestSetup _setup = new((Setting.TargetColours, 0));
    private readonly Appearance _look;

    public AppearanceTests()
    {
        _look = _setup.Look;
        _look.Learn(new Picture(60).Frame(), Pixel, 60 - 128);
        Show(60, 30);
    }

    [Fact]
    public void A_look_follows_a_change_of_light()
    {
        Show(68, 20);

        Assert.Equal(68, _look.First.Y, 2f);
    }

    [Fact]
    public void A_slow_run_of_bad_sightings_cannot_carry_it_off()
    {
        for (int luma = 60; luma < 220; luma++) Show(luma, 2);
        Assert.InRange(_look.First.Y, 60, 90);

        Show(60, 20);
        Assert.Equal(60, _look.First.Y, 2f);
    }

    [Fact]
    public void Neither_a_far_target_mixed_with_the_background_nor_a_setting_changes_it()
    {
        _look.Follow(new Picture(100).Frame(), Pixel, 0, pure: false);
        _look.Configure(_setup.Settings.Values);

        Assert.Equal(60, _look.First.Y);
    }

    [Theory]
    [InlineData(Setting.LowerY, Setting.UpperY)]
    [InlineData(Setting.UpperY, Setting.LowerY)]
    public void The_grey_part_of_a_vivid_target_is_left_out(int grey, int vivid)
    {
        var setup = new TestSetup((grey + 1, 128), (grey + 2, 128));

        Assert.Equal((false, setup[vivid + 1]), (setup.Look.HasSecond, setup.Look.First.U));
    }

    private void Show(int luma, int times)
    {
        for (byte[] frame = new Picture(luma).Frame(); times > 0; times--) _look.Follow(frame, Pixel, 0, pure: true);
    }
}
