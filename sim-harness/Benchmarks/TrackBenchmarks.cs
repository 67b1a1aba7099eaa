using BenchmarkDotNet.Attributes;
using BioTrack.Media;
using BioTrack.VideoTracking.Boxes;
using BioTrack.VideoTracking.Boxes.Correlation;
using BioTrack.VideoTracking.Boxes.Particles;

namespace BioTrack.Benchmarks;

/// <summary>One frame of 640 × 360 through each box tracker, without decoding. A tiled scene sways before it.</summary>
public class TrackBenchmarks
{
    private const int Width = 640, Height = 360, Period = 24, SwayPixels = 20, TilePixels = 8;

    private readonly RgbImage[] frames;
    private readonly CorrelationTracker correlation;
    private readonly ParticleTracker particles;
    private int shown;

    public TrackBenchmarks()
    {
        byte[] tiles = new byte[Width * Height];
        new Random(1).NextBytes(tiles);
        frames = [.. Enumerable.Range(0, Period).Select(frame => Scene(tiles, double.SinPi(2.0 * frame / Period)))];
        var target = new Box(Width / 2, Height / 2, 40, 60);
        (correlation, particles) = (new(frames[0], target), new(frames[0], target, seed: 1));
    }

    [Benchmark]
    public float Correlation() => correlation.Track(frames[++shown % Period]).CentreX;

    [Benchmark]
    public float Guo() => particles.Track(frames[++shown % Period]).CentreX;

    private static RgbImage Scene(byte[] tiles, double sway)
    {
        var image = new RgbImage(Width, Height);
        for (int i = 0; i < image.Pixels.Length; i++)
        {
            (int y, int x) = Math.DivRem(i / 3, Width);
            int column = (x + (int)(SwayPixels * (1 + sway))) / TilePixels;
            image.Pixels[i] = tiles[3 * (y / TilePixels * Width + column) + i % 3];
        }

        return image;
    }
}
