using BenchmarkDotNet.Attributes;
using BioTrack.Media;
using BioTrack.VideoTracking.SmallTargets;
using BioTrack.VideoTracking.SmallTargets.Detection;

namespace BioTrack.Benchmarks;

/// <summary>One frame of 480 × 270 through the ESTMD, without decoding.</summary>
public class DetectBenchmarks
{
    private const int Width = 480, Height = 270, Period = 2, Subsampling = 3;

    private readonly RgbImage[] frames = [.. Enumerable.Range(0, Period).Select(Noise)];
    private readonly EyeOptics full = new(new Sampling(Width, 1, 0), new Sampling(Height, 1, 0));

    private readonly EyeOptics coarse = new(
        new Sampling(Width, Subsampling, EyeOptics.PaperBlur * Subsampling),
        new Sampling(Height, Subsampling, EyeOptics.PaperBlur * Subsampling));

    private readonly DenseEstmd oneCore = new(Width, Height, Timing.Paper, threads: 1);
    private readonly DenseEstmd allCores = new(Width, Height, Timing.Paper);
    private readonly DenseEstmd small = new(Width / Subsampling, Height / Subsampling, Timing.Paper);
    private readonly Plane[] luminance = [.. Enumerable.Range(0, Period).Select(_ => new Plane(Width, Height))];
    private int shown;

    public DetectBenchmarks()
    {
        foreach ((RgbImage frame, Plane plane) in frames.Zip(luminance)) Luminance.Read(frame, plane);
    }

    [Benchmark]
    public float? OneCore() => oneCore.Step(luminance[++shown % Period])?.Response;

    [Benchmark]
    public float? AllCores() => allCores.Step(luminance[++shown % Period])?.Response;

    [Benchmark]
    public float? AllCoresFromColour() => allCores.Step(full.Look(frames[++shown % Period]))?.Response;

    [Benchmark]
    public float? SubsampledFromColour() => small.Step(coarse.Look(frames[++shown % Period]))?.Response;

    private static RgbImage Noise(int seed)
    {
        var image = new RgbImage(Width, Height);
        new Random(seed).NextBytes(image.Pixels);
        return image;
    }
}
