using System.Numerics;
using BioTrack.Media;

namespace BioTrack.MotionCapture.Features;

/// <summary>Makes a camera's first background: the arena without what moves in it.</summary>
internal static class InitialBackground
{
    private const int Channels = 3;
    private const int MaxSamples = 32;

    // A prime, so that it visits every channel and column.
    private const int BrightnessStride = 101;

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

        // Frames of unlike exposure have no common median. One of middling brightness is the least likely to be
        // clipped.
        RgbImage reference = samples.OrderBy(Brightness).ElementAt(samples.Count / 2);
        byte[][] pixels = [.. samples.Select(sample => InColoursOf(reference, sample).Pixels)];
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
        (RgbImage clean, RgbImage medianAsPicture) = (InColoursOf(median, picture), InColoursOf(picture, median));
        var result = new RgbImage(median.Width, median.Height);
        median.Pixels.CopyTo(result.Pixels, 0);
        for (int pixel = 0; pixel < median.Width * median.Height; pixel++)
        {
            // More gain or saturation on one side enlarges its artefacts too. An object differs in the colours of both.
            if (!Differs(median, clean, pixel) || !Differs(medianAsPicture, picture, pixel)) continue;
            foreach (int at in Around(pixel, RimPixels)) Array.Copy(clean.Pixels, at, result.Pixels, at, Channels);
        }

        return result;

        bool Differs(RgbImage video, RgbImage empty, int pixel)
        {
            for (int channel = 0, at = Channels * pixel; channel < Channels; channel++, at++)
            {
                int excess = video.Pixels[at] - empty.Pixels[at];
                bool isClipped = picture.Pixels[at] > ColourTransform.White - ColourTransform.ClipMargin;
                if (Math.Abs(excess) <= threshold || (excess > 0 && isClipped)) continue;
                if (IsBeyond(video.Pixels[at], LevelsNear(empty, pixel, channel))) return true;
            }

            return false;
        }

        bool IsBeyond(int level, byte[] near)
        {
            double margin = threshold + BackgroundModel.EdgeFraction * (near.Max() - near.Min());
            return level < near.Min() - margin || level > near.Max() + margin;
        }

        byte[] LevelsNear(RgbImage image, int pixel, int channel) =>
            [.. Around(pixel, SmearPixels).Select(at => image.Pixels[at + channel])];

        IEnumerable<int> Around(int pixel, int reach)
        {
            (int centreV, int centreU) = Math.DivRem(pixel, median.Width);
            for (int v = Math.Max(0, centreV - reach); v <= Math.Min(median.Height - 1, centreV + reach); v++)
                for (int u = Math.Max(0, centreU - reach); u <= Math.Min(median.Width - 1, centreU + reach); u++)
                    yield return Channels * (v * median.Width + u);
        }
    }

    private static double Brightness(RgbImage image) =>
        Enumerable.Range(0, image.Pixels.Length / BrightnessStride)
            .Sum(at => (double)image.Pixels[at * BrightnessStride]);

    /// <summary>An image as it would look with the exposure and white balance of another.</summary>
    private static RgbImage InColoursOf(RgbImage other, RgbImage image)
    {
        var transform = ColourTransform.Between(image, other);
        var result = new RgbImage(image.Width, image.Height);
        int at = 0;
        foreach (ColourVectors block in ColourVectors.Of(image))
        {
            ColourVectors colours = transform.Apply(block);
            for (int lane = 0; lane < ColourVectors.Count && at < result.Pixels.Length; lane++)
            {
                Vector3 rounded = colours[lane] + new Vector3(0.5f);
                for (int channel = 0; channel < Channels; channel++) result.Pixels[at++] = (byte)rounded[channel];
            }
        }

        return result;
    }
}
