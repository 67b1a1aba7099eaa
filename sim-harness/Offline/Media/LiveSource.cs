using System.Globalization;
using System.Text.RegularExpressions;

namespace BioTrack.Media;

/// <param name="TimeS">Since the source's first frame, by its time stamps.</param>
/// <param name="DecodedAt">When ffmpeg had the frame, as a timestamp of <c>Stopwatch</c>.</param>
internal sealed record LiveFrame(RgbImage Image, double TimeS, long DecodedAt);

/// <summary>
/// A camera or a stream, read through ffmpeg with as little buffering as it allows. Damaged frames are left out.
/// Samples of more than 8 bits are scaled by the range of the first frame.
/// </summary>
internal sealed partial class LiveSource : IDisposable
{
    private const string AnyFormat =
        $"format={FfmpegDecoder.Rgb}|{FfmpegDecoder.Grey}|{FfmpegDecoder.DeepRgb}|{FfmpegDecoder.DeepGrey}";

    private static readonly Lazy<string> Version = new(() => Ffmpeg.Ask("ffmpeg", "A live source", "-version"));

    private readonly FfmpegDecoder decoder;
    private LevelRange? levels;
    private double? firstStampS;

    /// <param name="address">
    /// A file, which plays at its real speed; /dev/videoN; a URL; or one of ffmpeg's device formats and a name, such as
    /// dshow:video=Webcam or avfoundation:0.
    /// </param>
    /// <param name="size">What to ask a camera for. Files and streams ignore it, and the rate too.</param>
    public LiveSource(string address, (int Width, int Height)? size = null, double? framesPerSecond = null)
    {
        Name = address;

        // Each further decoding thread would hold back one frame.
        decoder = new FfmpegDecoder(
            address, Version.Value, ["-threads", "1", .. Input(address, size, framesPerSecond)], AnyFormat);
    }

    public string Name { get; }

    /// <summary>ffmpeg's latest complaint, which after the end says why the source ended.</summary>
    public string? Error => decoder.LastError;

    /// <summary>Waits for the next frame. Null marks the end, which disposing from any thread brings on.</summary>
    public LiveFrame? Next()
    {
        if (decoder.Next() is not DecodedPicture picture) return null;
        if (picture.Raster is DeepRaster deep) levels ??= LevelRange.Of([deep]);
        firstStampS ??= picture.StampS;
        return new LiveFrame(picture.Raster.ToImage(levels), picture.StampS - firstStampS ?? 0, picture.DecodedAt);
    }

    public void Dispose() => decoder.Dispose();

    private static List<string> Input(string address, (int Width, int Height)? size, double? framesPerSecond)
    {
        bool isDeviceFile = address.StartsWith("/dev/", StringComparison.Ordinal);
        Match device = Device().Match(isDeviceFile ? $"v4l2:{address}" : address);
        (string format, string name) = (device.Groups["format"].Value, device.Groups["name"].Value);
        if (format == "lavfi") return ["-re", "-f", format, "-i", name];
        if (!device.Success && !address.Contains("://")) return ["-re", "-i", Ffmpeg.Url(address)];

        List<string> options = ["-fflags", "nobuffer"];
        if (!device.Success) return [.. options, "-i", address];
        if (size is (int width, int height)) options.AddRange("-video_size", $"{width}x{height}");
        if (framesPerSecond is double rate) options.AddRange("-framerate", rate.ToString(CultureInfo.InvariantCulture));
        return [.. options, "-f", format, "-i", name];
    }

    [GeneratedRegex("^(?<format>v4l2|dshow|avfoundation|lavfi):(?<name>.+)$")]
    private static partial Regex Device();
}
