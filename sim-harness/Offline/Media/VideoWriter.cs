using System.Diagnostics;
using System.Globalization;
using BioTrack.Files;

namespace BioTrack.Media;

/// <summary>
/// Encodes frames through ffmpeg, in the format that the file's ending names. The video takes its place at
/// <see cref="Finish"/>; without that call, an earlier file of the same name stays as it was.
/// </summary>
internal sealed class VideoWriter : IDisposable
{
    private static readonly string[] Extensions = [".mp4", ".mkv", ".mov", ".avi", ".webm", ".gif"];

    private readonly string path;
    private readonly string draft;
    private readonly Process ffmpeg;
    private readonly Task<string> log;
    private RgbImage? last;
    private long written;

    /// <param name="pixelAspect">A pixel's width over its height.</param>
    public VideoWriter(string path, int width, int height, double framesPerSecond, double pixelAspect = 1)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (Directory.Exists(path)) throw new InputException($"{path}: is a folder; name a file to write.");
        if (!Extensions.Contains(extension))
            throw new InputException($"{path}: a video's name must end in one of {string.Join(", ", Extensions)}.");

        (this.path, FramesPerSecond) = (path, framesPerSecond);
        draft = $"{path}.{Environment.ProcessId}.part{extension}";
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);

        // Players expect 4:2:0 colour, which needs even sides.
        ffmpeg = Ffmpeg.Start(
            "ffmpeg", path, "-v", "error", "-y", "-f", "rawvideo", "-pix_fmt", "rgb24", "-s", $"{width}x{height}",
            "-r", framesPerSecond.ToString(CultureInfo.InvariantCulture), "-i", "pipe:0",
            "-vf", FormattableString.Invariant($"pad=ceil(iw/2)*2:ceil(ih/2)*2,setsar={pixelAspect}:max=65535"),
            "-pix_fmt", "yuv420p", "-preset", "veryfast", "-q:v", "3", Ffmpeg.Url(draft));
        log = ffmpeg.StandardError.ReadToEndAsync();
    }

    public double FramesPerSecond { get; }

    /// <summary>
    /// Holds the frame before until this one is due, so that skipped frames and slow stretches keep their length.
    /// No frame is left out. The writer keeps the image: do not draw on it afterwards.
    /// </summary>
    public void Write(RgbImage frame, double timeS)
    {
        while (written < Math.Round(timeS * FramesPerSecond)) Write(last ?? frame);
        Write(frame);
    }

    public void Write(RgbImage frame)
    {
        (last, written) = (frame, written + 1);
        try
        {
            ffmpeg.StandardInput.BaseStream.Write(frame.Pixels);
        }
        catch (IOException)
        {
            throw Failure();
        }
    }

    public void Finish()
    {
        ffmpeg.StandardInput.BaseStream.Close();
        ffmpeg.WaitForExit();
        if (ffmpeg.ExitCode != 0) throw Failure();
        File.Move(draft, path, overwrite: true);
    }

    public void Dispose()
    {
        Ffmpeg.Stop(ffmpeg);
        ffmpeg.Dispose();
        if (File.Exists(draft)) File.Delete(draft);
    }

    private InputException Failure() =>
        new($"{path}: cannot be written (ffmpeg: {Ffmpeg.Untagged(log.Result.Split('\n')[0])}).");
}
