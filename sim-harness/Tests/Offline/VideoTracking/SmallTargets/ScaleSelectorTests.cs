using BioTrack.Media;
using BioTrack.Studies;
using BioTrack.VideoTracking.SmallTargets;
using BioTrack.VideoTracking.SmallTargets.Detection;
using BioTrack.VideoTracking.SmallTargets.Selection;

namespace BioTrack.Sim.Tests.Offline.VideoTracking.SmallTargets;

public class ScaleSelectorTests
{
    private static readonly DetectSettings Settings = new(new Timing(60), Polarity.Dark, TrackerKind.None, null);
    private static readonly RgbImage Background = Backgrounds.Generate(seed: 2).Images[0];

    [Theory]
    [InlineData(1, 0, 1, 1)]
    [InlineData(8, 0, 3, 4)]
    [InlineData(14, 0, 4, 8)]
    [InlineData(8, 110, 3, 4)]
    public void The_scale_suits_the_target_even_one_that_comes_late(int side, int firstFrame, int least, int most)
    {
        using var footage = new PanningShot(side, firstFrame);

        Assert.InRange(ScaleSelector.Survey(footage, Settings, finest: 1, CancellationToken.None) ?? 0, least, most);
    }

    [Fact]
    public void A_moving_background_alone_gives_no_scale()
    {
        using var footage = new PanningShot(side: 0, firstFrame: 0);

        Assert.Null(ScaleSelector.Survey(footage, Settings, finest: 1, CancellationToken.None));
    }

    /// <summary>A black square circles before scenery that moves a pixel a frame.</summary>
    private sealed class PanningShot : FrameSource
    {
        private const int Columns = 240, Rows = 180, Length = 170, Radius = 60;
        private readonly int side, firstFrame;

        public PanningShot(int side, int firstFrame) : base("shot")
        {
            (this.side, this.firstFrame) = (side, firstFrame);
            ReadToFirstImage();
        }

        protected override IEnumerable<VideoFrame> Decode() => Enumerable.Range(0, Length).Select(number =>
        {
            var image = new RgbImage(Columns, Rows);
            for (int y = 0; y < Rows; y++)
            {
                Background.Pixels.AsSpan(3 * (y * Background.Width + number), 3 * Columns)
                    .CopyTo(image.Pixels.AsSpan(3 * y * Columns));
            }

            (double sin, double cos) = Math.SinCos(number * Math.Max(1.5, side / 2.0) / Radius);
            (int left, int top) = ((int)(Columns / 2 + Radius * cos), (int)(Rows / 2 + Radius * sin));
            for (int y = top; number >= firstFrame && y < top + side; y++)
                image.Pixels.AsSpan(3 * (y * Columns + left), 3 * side).Clear();
            return new VideoFrame(number, null, image);
        });
    }
}
