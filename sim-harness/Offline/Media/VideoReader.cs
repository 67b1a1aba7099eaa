using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using BioTrack.Files;

namespace BioTrack.Media;

/// <summary>Decodes a video through ffmpeg: pixels come on its output, and each frame's true size in its log.</summary>
internal sealed partial class VideoReader : FrameSource
{
    private readonly BlockingCollection<(int Width, int Height)> sizes = [];
    private readonly Process ffmpeg;
    private readonly Thread logReader;
    private (int Width, int Height) pipedSize;
    private string? firstError;

    public VideoReader(string path) : base(path)
    {
        InputFile.Open(path).Dispose();
        string version = Ffmpeg.Ask("ffmpeg", path, "-version");
        string probe = Ffmpeg.Ask(
            "ffprobe", path, "-v", "error", "-select_streams", "V:0", "-of", "default=noprint_wrappers=1",
            "-show_entries", "stream=codec_name,avg_frame_rate,nb_frames:format=duration", Ffmpeg.Url(path));

        // ffmpeg would show a text file as a film of a terminal.
        if (Field(probe, "codec_name") is null or "ansi")
            throw new InputException($"{path}: is not a video that ffmpeg can read, or is cut short.");
        FramesPerSecond = Positive(Field(probe, "avg_frame_rate"));
        double? count = Positive(Field(probe, "nb_frames")) ?? Positive(Field(probe, "duration")) * FramesPerSecond;
        FrameCount = count is >= 1 and < int.MaxValue ? (int)Math.Round(count.Value) : null;

        ffmpeg = Ffmpeg.Start(
            "ffmpeg", path, "-nostdin", "-hide_banner", "-nostats", "-loglevel", "repeat+level+info", "-xerror",
            "-i", Ffmpeg.Url(path), "-map", "0:V:0", "-vf", "showinfo=checksum=0",
            BeforeVersion51().IsMatch(version) ? "-vsync" : "-fps_mode", "passthrough",
            "-f", "rawvideo", "-pix_fmt", "rgb24", "pipe:1");
        logReader = new Thread(ReadLog) { IsBackground = true };
        logReader.Start();
    }

    public override void Dispose()
    {
        Ffmpeg.Stop(ffmpeg);
        logReader.Join();
        ffmpeg.Dispose();
        sizes.Dispose();
        base.Dispose();
    }

    protected override RgbImage? Decode(int index)
    {
        if (!sizes.TryTake(out (int Width, int Height) size, Timeout.Infinite)) return End(index);
        if ((long)size.Width * size.Height > ImageFile.MaxPixels)
        {
            throw new InputException(
                $"{Name}: has {size.Width} x {size.Height} pixels a frame; the limit is {ImageFile.MaxPixels:N0}.");
        }

        var frame = new RgbImage(size.Width, size.Height);
        if (index == 0) pipedSize = size;

        // ffmpeg scales such a frame to fit. Its size alone is enough to have it refused.
        if (size != pipedSize) return frame;
        int read = ffmpeg.StandardOutput.BaseStream.ReadAtLeast(frame.Pixels, frame.Pixels.Length, false);
        return read == frame.Pixels.Length ? frame : End(index);
    }

    private RgbImage? End(int index)
    {
        ffmpeg.WaitForExit();
        logReader.Join();

        // Some formats report a file that was cut short, and then end as if all were well.
        bool endedEarly = firstError is not null && index < FrameCount - 1;
        if (ffmpeg.ExitCode == 0 && !endedEarly) return null;
        throw new InputException(
            $"{Name}: is damaged or cut short at frame {index} (ffmpeg: {firstError ?? "stopped with no reason"}).");
    }

    private void ReadLog()
    {
        while (ffmpeg.StandardError.ReadLine() is string line)
        {
            if (FrameLine().Match(line) is { Success: true } frame)
                sizes.Add((Whole(frame.Groups[1]), Whole(frame.Groups[2])));
            else if (line.Contains("[error]") || line.Contains("[fatal]"))
                firstError ??= Ffmpeg.Untagged(line);
        }

        sizes.CompleteAdding();
    }

    private static int Whole(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    private static string? Field(string probe, string name) =>
        Regex.Match(probe, $@"^{name}=(\S+)", RegexOptions.Multiline) is { Success: true } m ? m.Groups[1].Value : null;

    /// <summary>Reads "326", "5.43" or "30000/1001". What ffprobe does not know is "N/A" or "0/0".</summary>
    private static double? Positive(string? text)
    {
        double[] parts = [.. (text ?? "").Split('/').Select(part => double.TryParse(part, out double v) ? v : 0)];
        double value = parts is [double above, double below] ? above / below : parts[0];
        return double.IsFinite(value) && value > 0 ? value : null;
    }

    [GeneratedRegex(@"^\[Parsed_showinfo.* n: *\d+ .* s:(\d+)x(\d+) ")]
    private static partial Regex FrameLine();

    [GeneratedRegex(@"^ffmpeg version n?([0-4]\.|5\.0)")]
    private static partial Regex BeforeVersion51();
}
