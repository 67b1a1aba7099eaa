using BioTrack.VideoTracking.SmallTargets;
using BioTrack.VideoTracking.SmallTargets.Detection;

namespace BioTrack.Sim.Tests.Offline.VideoTracking.SmallTargets;

/// <summary>
/// Equations 1 to 7 as printed, a pixel at a time in doubles. It shares no code or constant with the product.
/// </summary>
/// <param name="holdMs">How long each frame is shown. The band-pass filter still runs every millisecond.</param>
internal sealed class ScalarEstmd(int width, int height, Polarity polarity, int holdMs = 1)
{
    private static readonly double[] B = [0.0001, -0.0012, 0.0063, -0.0222, 0.0609, -0.1013, 0.2363, -0.3313, 0.1524];
    private static readonly double[] A =
        [-5.1664, 12.2955, -17.9486, 17.9264, -12.8058, 6.5661, -2.3291, 0.5166, -0.0542];

    private readonly List<double[]> inputs = [], outputs = [.. Enumerable.Repeat(new double[width * height], 9)];
    private readonly Pathway on = new(width * height), off = new(width * height);

    public double[] Step(Plane luminance)
    {
        double[] frame = Map(i => luminance[i % width, i / width]);
        double[][] filtered = [.. Enumerable.Range(0, holdMs).Select(_ => BandPass(frame))];
        double[] contrast = Convolve(
            Map(i => filtered.Average(plane => plane[i])), 1, ring => ring == 0 ? 8.0 / 9 : -1.0 / 9);
        Advance(on, Map(i => Math.Max(0, contrast[i])));
        Advance(off, Map(i => Math.Max(0, -contrast[i])));
        return Map(i => (polarity == Polarity.Light ? 0 : on.Inhibited[i] * off.Delayed[i])
            + (polarity == Polarity.Dark ? 0 : off.Inhibited[i] * on.Delayed[i]));
    }

    private double[] BandPass(double[] frame)
    {
        if (inputs.Count == 0) inputs.AddRange(Enumerable.Repeat(frame, 9));
        double[] output = Map(i =>
        {
            double sum = 0;
            for (int age = 1; age <= 9; age++) sum += B[age - 1] * inputs[^age][i] - A[age - 1] * outputs[^age][i];
            return sum;
        });
        inputs.Add(frame);
        outputs.Add(output);
        return output;
    }

    private void Advance(Pathway path, double[] input)
    {
        double[] adapted = Map(i => Math.Max(0, input[i] - path.Level[i]));
        path.Level = Map(i =>
        {
            double tau = input[i] >= path.Level[i] ? 10 : 100, kept = Math.Pow(tau / (1 + tau), holdMs);
            return (1 - kept) * input[i] + kept * path.Level[i];
        });
        double[] surround = Convolve(adapted, 2, ring => ring switch { 0 => 2, 1 => 0, _ => -1 });
        double[] inhibited = Map(i => Math.Max(0, surround[i]));
        double pole = Math.Pow(49.0 / 51, holdMs);
        path.Delayed = Map(i => (1 - pole) / 2 * (inhibited[i] + path.Inhibited[i]) + pole * path.Delayed[i]);
        path.Inhibited = inhibited;
    }

    private double[] Convolve(double[] plane, int radius, Func<int, double> weightOfRing) => Map(i =>
    {
        double sum = 0;
        for (int down = -radius; down <= radius; down++)
        {
            for (int across = -radius; across <= radius; across++)
            {
                int x = Math.Clamp(i % width + across, 0, width - 1), y = Math.Clamp(i / width + down, 0, height - 1);
                sum += weightOfRing(Math.Max(Math.Abs(across), Math.Abs(down))) * plane[y * width + x];
            }
        }

        return sum;
    });

    private double[] Map(Func<int, double> ofPixel) => [.. Enumerable.Range(0, width * height).Select(ofPixel)];

    private sealed class Pathway(int pixels)
    {
        public double[] Level { get; set; } = new double[pixels];
        public double[] Inhibited { get; set; } = new double[pixels];
        public double[] Delayed { get; set; } = new double[pixels];
    }
}
