using System.Globalization;
using System.Text.RegularExpressions;
using BioTrack.Files;

namespace BioTrack.Media;

/// <summary>What a video file says about itself, according to ffprobe. What it does not say is null.</summary>
internal sealed partial class VideoProbe
{
    /// <summary>Rates nearer each other than this fraction are one rate, rounded in two ways.</summary>
    private const double SameRateFraction = 0.001;

    /// <summary>How near the base rate must be to the measured one. Matroska rounds times to milliseconds.</summary>
    private const double MeasuredRateFraction = 0.15;

    private readonly string answer;

    public VideoProbe(string path)
    {
        InputFile.Open(path).Dispose();
        answer = Ffmpeg.Ask(
            "ffprobe", path, "-v", "error", "-select_streams", "V:0", "-of", "default=noprint_wrappers=1",
            "-show_entries", "program_version=version:format=duration,format_name" +
            ":stream=codec_name,pix_fmt,avg_frame_rate,r_frame_rate,nb_frames,start_time", Ffmpeg.Url(path));

        // ffmpeg would show a text file as a video of a terminal.
        if (Text("codec_name") is null or "ansi")
            throw new InputException($"{path}: is not a video that ffmpeg can read, or is cut short.");
    }

    public string Version => Text("version") ?? "";
    public bool IsMotionJpeg => Text("codec_name") == "mjpeg";
    public bool IsDeep => DeepFormat().IsMatch(Text("pix_fmt") ?? "");
    public bool IsGrey => Text("pix_fmt")?.StartsWith("gray", StringComparison.Ordinal) ?? false;

    /// <summary>A bare stream has no container, so ffmpeg makes its time stamps up.</summary>
    public bool IsBareStream => Text("format_name") is "h264" or "hevc";

    public double? StartS => Number("start_time");
    public double? AverageRate => Positive("avg_frame_rate");

    public int? FrameCount => (Positive("nb_frames") ?? Positive("duration") * AverageRate) is >= 1 and < int.MaxValue
        and double count ? (int)Math.Round(count) : null;

    /// <summary>
    /// Lost frames and slow stretches lower the average rate. The base rate is immune to them, but is only ffmpeg's
    /// guess, so it counts where the first frames bear it out.
    /// </summary>
    public double? NominalRate(double? firstIntervalS) =>
        Positive("r_frame_rate") is double baseRate
        && Math.Abs(baseRate * firstIntervalS - 1 ?? 1) < MeasuredRateFraction
        && Math.Abs(AverageRate / baseRate - 1 ?? 1) > SameRateFraction
            ? baseRate
            : AverageRate;

    private string? Text(string name) =>
        Regex.Match(answer, $@"^{name}=(\S+)", RegexOptions.Multiline) is { Success: true } match
            ? match.Groups[1].Value
            : null;

    private double? Positive(string name) => Number(name) is > 0 and double value ? value : null;

    /// <summary>Reads "326", "5.43" or "30000/1001". What ffprobe does not know is "N/A" or "0/0".</summary>
    private double? Number(string name)
    {
        double[] parts = [.. (Text(name) ?? "").Split('/').Select(part =>
            double.TryParse(part, CultureInfo.InvariantCulture, out double number) ? number : double.NaN)];
        double value = parts is [double above, double below] ? above / below : parts[0];
        return double.IsFinite(value) ? value : null;
    }

    /// <summary>Only formats of more than a byte a sample name a byte order, and the packed 16-bit colours.</summary>
    [GeneratedRegex("(?<!(rgb|bgr)(444|555|565))[lb]e$")]
    private static partial Regex DeepFormat();
}
