using System.CommandLine;
using System.Globalization;
using BioTrack.Files;
using BioTrack.Media;
using BioTrack.VideoTracking.Boxes;
using BioTrack.VideoTracking.Boxes.Scoring;

namespace BioTrack.Cli.Commands.Offline;

/// <summary>The option that shows which object to follow, by its box in the first frame.</summary>
internal sealed class BoxOption : Option<string>
{
    private const float LeastSidePixels = 2, MostSideFrames = 2;

    public BoxOption() : base("--box")
    {
        Description = "The object in the first frame: left, top, width and height in pixels, counted from 0. " +
            "[default: the first box of the ground truth]";
        HelpName = "X,Y,W,H";
    }

    /// <summary>The ground truth that a benchmark's folder holds. It is wanted only where no box was typed.</summary>
    public GroundTruth? TruthInside(ParseResult parsed, string input) =>
        parsed.GetValue(this) is null && Directory.Exists(input)
        && GroundTruth.BenchmarkNames.SelectMany(name => Directory.EnumerateFiles(input, name, new EnumerationOptions
        {
            MatchCasing = MatchCasing.CaseInsensitive,
        })).FirstOrDefault() is string path
            ? GroundTruth.Read(path)
            : null;

    public Box First(ParseResult parsed, GroundTruth? truth, FrameSource footage)
    {
        if (parsed.GetValue(this) is string text) return Checked(Parse(text), $"{Name} {text}", footage);
        if (truth is null)
            throw new InputException($"{Name}: is needed, to show which object to follow in {footage.Name}.");
        Box first = truth[footage.FirstNumber]
            ?? throw new InputException(
                $"{truth.Name}: has no box for frame {footage.FirstNumber}; give one with {Name}.");
        return Checked(first, $"{truth.Name}: the first box", footage);
    }

    private static Box Checked(Box box, string source, FrameSource footage)
    {
        if (Math.Min(box.Width, box.Height) < LeastSidePixels)
            throw new InputException($"{source}: width and height must be at least {LeastSidePixels} pixels.");
        if (box != box.CentredWithin(footage.Width, footage.Height))
            throw new InputException(
                $"{source}: its centre is outside the frame of {footage.Width} x {footage.Height}.");
        if (box.Width > MostSideFrames * footage.Width || box.Height > MostSideFrames * footage.Height)
            throw new InputException($"{source}: is far larger than the frame of {footage.Width} x {footage.Height}.");
        return box;
    }

    private Box Parse(string text)
    {
        float[] values = [.. text.Split([',', ' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries).Select(field =>
            float.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out float value)
                ? value
                : float.NaN)];
        return values is [float x, float y, float width, float height] && values.All(float.IsFinite)
            ? Box.FromCorner(x, y, width, height)
            : throw new InputException($"{Name} {text}: must be four numbers X,Y,W,H, such as 335,164,26,61.");
    }
}
