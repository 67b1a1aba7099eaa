using System.CommandLine;
using BioTrack.Files;
using BioTrack.Media;
using BioTrack.VideoTracking.SmallTargets;
using BioTrack.VideoTracking.SmallTargets.Detection;

namespace BioTrack.Cli.Commands.Offline;

/// <summary>What decided the subsampling.</summary>
internal enum ScaleSource
{
    Option,
    TargetSize,
    Footage,
    NoTargetSeen,
}

internal sealed record DetectScale(int Subsample, ScaleSource Source, EyeOptics Optics);

/// <summary>The options of detect that decide how finely it looks.</summary>
internal sealed class DetectScaleOptions
{
    private const double MostBlurPixels = 200, LeastTargetPixels = 0.1, MostTargetPixels = 250;
    private const int MostSubsampling = 100, LeastSidePixels = 5, MostPixels = 9_000_000;

    private readonly Option<double?> targetSize = new("--target-size")
    {
        Description = "The target's width in pixels, from which the subsampling follows.",
        HelpName = "PIXELS",
    };

    private readonly Option<int?> subsample = new("--subsample")
    {
        Description = "Look at every Nth pixel. The detector wants a target 1 to 3 samples wide. " +
            "[default: chosen from the first frames, or 1 with --blur]",
        HelpName = "N",
    };

    private readonly Option<double?> blur = new("--blur")
    {
        Description = "Blur first, by a Gaussian this wide at half its height. " +
            $"[default: {EyeOptics.PaperBlur} times the subsampling, or none at full size]",
        HelpName = "PIXELS",
    };

    public Option[] All => [targetSize, subsample, blur];

    public DetectScale Choose(
        ParseResult parsed, FrameSource footage, DetectSettings settings, CancellationToken cancel)
    {
        double? blurPixels = DetectCommand.Within(blur, parsed.GetValue(blur), 0, MostBlurPixels);
        double? size =
            DetectCommand.Within(targetSize, parsed.GetValue(targetSize), LeastTargetPixels, MostTargetPixels);
        int? given = (int?)DetectCommand.Within(subsample, parsed.GetValue(subsample), 1, MostSubsampling);
        if (size is not null && given is not null)
            throw new InputException($"{targetSize.Name} and {subsample.Name}: give only one of them.");

        int finest = ScaleSelector.Finest(footage.Width, footage.Height, MostPixels);
        (int step, ScaleSource source) =
            size is double pixels ? (ScaleSelector.ForTargetSize(pixels), ScaleSource.TargetSize)
            : given is not null || blurPixels is not null ? (given ?? 1, ScaleSource.Option)
            : ScaleSelector.Survey(footage, settings, finest, cancel) is int found ? (found, ScaleSource.Footage)
            : (finest, ScaleSource.NoTargetSeen);
        return new DetectScale(step, source, OpticsFor(footage, step, blurPixels ?? EyeOptics.UsualBlur(step)));
    }

    private EyeOptics OpticsFor(FrameSource footage, int step, double blurPixels)
    {
        Sampling across = new(footage.Width, step, blurPixels), down = new(footage.Height, step, blurPixels);
        string size = $"{footage.Name}: has {across.Count} x {down.Count} pixels at {subsample.Name} {step}";
        if (Math.Min(across.Count, down.Count) < LeastSidePixels)
            throw new InputException($"{size}; the detector needs {LeastSidePixels} each way.");
        if (across.Count * down.Count > MostPixels)
            throw new InputException($"{size}; the limit is {MostPixels:N0} in all. Subsample more.");
        return new EyeOptics(across, down);
    }
}
