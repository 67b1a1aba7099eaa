using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Perception.Motion;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Perception;

public class AppearanceTests
{
    private const int Pixel = (48 * FrameFormat.RowBytes) + 96;

    [Theory]
    [InlineData(30, 128, 128)]
    [InlineData(225, 128, 128)]
    [InlineData(60, 170, 90)]
    public void A_look_is_learned_from_what_moves_and_not_from_what_stands(int y, int u, int v)
    {
        var kit = new Kit((Setting.TargetColours, 0));
        var fovea = new Fovea(kit.CameraModel, kit.Look);
        var finder = new MotionDetector(kit.Settings.Values, kit.CameraModel, kit.Look, fovea, new Attention());
        var prior = new VisionPrior { Watching = true };
        var noise = new Random(1);
        Yuv colour = new(y, u, v), still = new(0, 90, 90);
        float column = 40;
        byte[] Next() => new Picture()
            .Stand(kit.CameraModel, 20, 4, still, still)
            .Stand(kit.CameraModel, column += 2.5f, 4, colour, colour)
            .Frame(noise);
        for (int tick = 0; tick < 8 && !finder.Cued; tick++)
        {
            finder.Follow(prior);
            finder.Watch(Next(), prior, kit.Values);
        }

        Assert.True(kit.Values.MotionResponse > 0);
        Assert.True(finder.Inspect(Next()));
        Assert.Equal(column, fovea.Column, 1.5f);
        Assert.True(fovea.Resemblance * 100 >= kit[Setting.AcceptPercent]);
        Assert.Equal(y, kit.Look.Lower.Y, 8f);
        Assert.Equal(u, kit.Look.Lower.U, 8f);
        Assert.Equal(v, kit.Look.Lower.V, 8f);
    }

    [Fact]
    public void A_look_follows_a_change_of_light()
    {
        Appearance look = Learned(60);
        Show(look, 68, 20);

        Assert.Equal(68, look.Lower.Y, 2f);
    }

    [Fact]
    public void A_slow_run_of_bad_sightings_cannot_carry_it_off()
    {
        Appearance look = Learned(60);
        for (int luma = 60; luma < 220; luma++) Show(look, luma, 2);
        Assert.InRange(look.Lower.Y, 60, 90);

        Show(look, 60, 20);
        Assert.Equal(60, look.Lower.Y, 2f);
    }

    [Fact]
    public void A_far_target_mixed_with_the_background_teaches_nothing()
    {
        Appearance look = Learned(60);
        look.Follow(new Picture(100).Frame(), Pixel, Pixel, pure: false);

        Assert.Equal(60, look.Lower.Y);
    }

    private static Appearance Learned(int luma)
    {
        Appearance look = new Kit((Setting.TargetColours, 0)).Look;
        look.Learn(new Picture(luma).Frame(), Pixel, luma - 128);
        Show(look, luma, 30);
        return look;
    }

    private static void Show(Appearance look, int luma, int times)
    {
        byte[] frame = new Picture(luma).Frame();
        for (; times > 0; times--) look.Follow(frame, Pixel, Pixel, pure: true);
    }
}
