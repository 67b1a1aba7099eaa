using BioTrack.Media;

namespace BioTrack.MotionCapture.Features;

/// <summary>Makes a camera's first background: the arena without what moves in it.</summary>
internal static class InitialBackground
{
    private const int Channels = 3;
    private const int MaxSamples = 32;

    // How far compression smears a colour, and how far an object's rim reaches beyond where it clearly differs.
    private const int SmearPixels = 2, RimPixels = 4;

    /// <summary>The median of frames spread over a whole recording. What mostly stands still is in it.</summary>
    public static RgbImage Median(IEnumerable<RgbImage> frames)
    {
        var samples = new List<RgbImage>();
        int stride = 1;
        foreach ((int index, RgbImage frame) in frames.Index())
        {
            if (index % stride == 0) samples.Add(frame);
            if (samples.Count < MaxSamples) continue;
            samples = [.. samples.Where((_, place) => place % 2 == 0)];
            stride *= 2;
        }

        var median = new RgbImage(samples[0].Width, samples[0].Height);
        byte[][] pixels = [.. samples.Select(sample => sample.Pixels)];
        Span<byte> values = stackalloc byte[samples.Count];
        for (int at = 0; at < median.Pixels.Length; at++)
        {
            for (int sample = 0; sample < values.Length; sample++) values[sample] = pixels[sample][at];
            values.Sort();
            median.Pixels[at] = values[values.Length / 2];
        }

        return median;
    }

    /// <summary>
    /// Paints over what stood still, from a picture taken without it. The picture will not do as it is: a video is
    /// compressed and exposed otherwise, so every sharp edge on the floor would become an object.
    /// </summary>
    public static RgbImage RemoveStationaryObjects(RgbImage median, RgbImage picture, double threshold)
    {
        float gain = new BackgroundModel(picture, threshold).Gain(median);
        byte[] clean = [.. picture.Pixels.Select(value => byte.CreateSaturating(value * gain + 0.5f))];
        var result = new RgbImage(median.Width, median.Height);
        median.Pixels.CopyTo(result.Pixels, 0);
        for (int at = 0; at < clean.Length; at++)
        {
            int value = median.Pixels[at], channel = at % Channels;
            if (Math.Abs(value - clean[at]) <= threshold) continue;
            byte[] near = [.. Around(at / Channels, SmearPixels).Select(pixel => clean[pixel + channel])];
            double margin = threshold + BackgroundModel.EdgeFraction * (near.Max() - near.Min());
            if (value >= near.Min() - margin && value <= near.Max() + margin) continue;
            foreach (int pixel in Around(at / Channels, RimPixels))
                Array.Copy(clean, pixel, result.Pixels, pixel, Channels);
        }

        return result;

        IEnumerable<int> Around(int pixel, int reach)
        {
            (int centreV, int centreU) = Math.DivRem(pixel, median.Width);
            for (int v = Math.Max(0, centreV - reach); v <= Math.Min(median.Height - 1, centreV + reach); v++)
                for (int u = Math.Max(0, centreU - reach); u <= Math.Min(median.Width - 1, centreU + reach); u++)
                    yield return Channels * (v * median.Width + u);
        }
    }
}
