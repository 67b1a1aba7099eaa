using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace BioTrack.Media;

/// <summary>A picture out of ffmpeg, with what its log said about it.</summary>
/// <param name="StampS">On the input's own clock.</param>
/// <param name="DecodedAt">When ffmpeg announced it, as a <see cref="Stopwatch"/> timestamp.</param>
internal sealed record DecodedPicture(Raster Raster, double? StampS, double PixelAspect, long DecodedAt);

/// <summary>One run of ffmpeg. Pixels come on its output, and each picture's size and time stamp in its log.</summary>
internal sealed partial class FfmpegDecoder : IDisposable
{
    public const string Rgb = "rgb24", Grey = "gray", DeepRgb = "rgb48le", DeepGrey = "gray16le";

    private const double StampsPerSecond = 1e6;

    private readonly BlockingCollection<(Match Line, long At)> announced = [];
    private readonly string name;
    private readonly Process ffmpeg;
    private readonly Stream pixels;
    private readonly Thread logReader;
    private (int Width, int Height, string Format)? piped;
    private int announcedCount, disposed;

    /// <param name="version">ffmpeg's, on which the name of one option depends.</param>
    /// <param name="input">The options that open the input, -i included.</param>
    /// <param name="filters">They must end in one of this class's pixel formats.</param>
    public FfmpegDecoder(string name, string version, IEnumerable<string> input, string filters)
    {
        this.name = name;

        // The stamps are logged in microseconds and then replaced, so that the output never objects to their order.
        // More than one output thread would hold frames back.
        ffmpeg = Ffmpeg.Start(
            "ffmpeg", name,
            [
                "-nostdin", "-hide_banner", "-nostats", "-loglevel", "repeat+level+info", "-max_error_rate", "1",
                "-copyts", .. input, "-map", "0:V:0", "-vf", $"{filters},settb=AVTB,showinfo=checksum=0,setpts=N/TB",
                BeforeVersion51().IsMatch(version) ? "-vsync" : "-fps_mode", "passthrough",
                "-threads", "1", "-flush_packets", "1", "-f", "rawvideo", "pipe:1",
            ]);
        pixels = ffmpeg.StandardOutput.BaseStream;
        logReader = new Thread(ReadLog) { IsBackground = true };
        logReader.Start();
    }

    public string? FirstError { get; private set; }
    public string? LastError { get; private set; }

    /// <summary>Whether an error came before the first picture.</summary>
    public bool StartedDamaged { get; private set; }

    /// <summary>How many pictures have followed the last error.</summary>
    public int PicturesSinceError { get; private set; }

    /// <summary>Waits for the next picture. Null marks the end, which disposing of the decoder brings on.</summary>
    public DecodedPicture? Next()
    {
        if (!announced.TryTake(out (Match Line, long At) next, Timeout.Infinite)) return null;
        GroupCollection fields = next.Line.Groups;
        double? Number(string field) =>
            double.TryParse(fields[field].ValueSpan, CultureInfo.InvariantCulture, out double value) ? value : null;

        (int width, int height) = ((int)Number("width")!, (int)Number("height")!);
        ImageFile.RequireWithinLimit(name, width, height);
        piped ??= (width, height, fields["format"].Value);
        if (ReadPixels(piped.Value.Width, piped.Value.Height, piped.Value.Format) is not Raster raster) return null;

        // ffmpeg scales such a picture to fit the first. Its size alone is enough to have it refused.
        if ((width, height) != (raster.Width, raster.Height)) raster = new RgbRaster(new RgbImage(width, height));
        double aspect = Number("across") / Number("down") is > 0 and < double.PositiveInfinity and double a ? a : 1;
        return new DecodedPicture(raster, Number("stamp") / StampsPerSecond, aspect, next.At);
    }

    /// <summary>After the last picture: whether ffmpeg ended in order.</summary>
    public bool Succeeded()
    {
        logReader.Join();
        ffmpeg.WaitForExit();
        return ffmpeg.ExitCode == 0;
    }

    /// <summary>The queue is left to the collector, since another thread may still be waiting on it.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref disposed, 1) == 1) return;
        Ffmpeg.Stop(ffmpeg);
        logReader.Join();
        pixels.Dispose();
        ffmpeg.StandardError.Dispose();
        ffmpeg.StandardInput.Dispose();
        ffmpeg.Dispose();
    }

    private Raster? ReadPixels(int width, int height, string format)
    {
        if (format is DeepGrey or DeepRgb)
        {
            ushort[] samples = new ushort[width * height * (format == DeepRgb ? 3 : 1)];
            return Fill(MemoryMarshal.AsBytes(samples.AsSpan())) ? DeepRaster.Of16Bits(width, height, samples) : null;
        }

        var image = new RgbImage(width, height);
        byte[] rgb = image.Pixels;
        if (!Fill(rgb.AsSpan(0, format == Grey ? width * height : rgb.Length))) return null;
        for (int i = format == Grey ? width * height - 1 : -1; i >= 0; i--)
            rgb[3 * i] = rgb[3 * i + 1] = rgb[3 * i + 2] = rgb[i];
        return new RgbRaster(image);
    }

    private bool Fill(Span<byte> buffer)
    {
        try
        {
            return pixels.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) == buffer.Length;
        }
        catch (Exception e) when (e is ObjectDisposedException or IOException && disposed == 1)
        {
            return false;
        }
    }

    private void ReadLog()
    {
        while (ffmpeg.StandardError.ReadLine() is string line)
        {
            if (PictureLine().Match(line) is { Success: true } picture)
            {
                (announcedCount, PicturesSinceError) = (announcedCount + 1, PicturesSinceError + 1);
                announced.Add((picture, Stopwatch.GetTimestamp()));
            }
            else if (line.Contains("[error]") || line.Contains("[fatal]"))
            {
                (LastError, PicturesSinceError) = (Ffmpeg.Untagged(line), 0);
                FirstError ??= LastError;
                StartedDamaged |= announcedCount == 0;
            }
        }

        announced.CompleteAdding();
    }

    // Not anchored: a decoding thread's message can land in the middle of the line's tags.
    [GeneratedRegex(@" n: *\d+ pts: *(?<stamp>\S+) .* fmt:(?<format>\w+) .*sar:(?<across>\d+)/(?<down>\d+) " +
        @"s:(?<width>\d+)x(?<height>\d+) ")]
    private static partial Regex PictureLine();

    [GeneratedRegex(@"^(ffmpeg version )?n?([0-4]\.|5\.0)")]
    private static partial Regex BeforeVersion51();
}
