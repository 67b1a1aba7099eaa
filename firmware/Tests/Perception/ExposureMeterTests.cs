using BioTrack.Core.Perception;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Perception;

public class ExposureMeterTests
{
    [Theory]
    [InlineData(0, 1)] // 0 would mean that nothing was measured.
    [InlineData(120, 120)]
    [InlineData(255, 255)]
    public void An_even_frame_has_the_brightness_of_its_pixels(int luma, int brightness) =>
        Assert.Equal(brightness, ExposureMeter.Brightness(new Picture(luma).Frame()));

    [Fact]
    public void All_of_the_frame_counts()
    {
        Picture[] halves = [new Picture(0).Paint(0, 48, 0, 96, new(200)), new Picture(0).Paint(0, 96, 0, 48, new(200))];

        Assert.All(halves, half => Assert.InRange(ExposureMeter.Brightness(half.Frame()), 65, 135));
    }
}
