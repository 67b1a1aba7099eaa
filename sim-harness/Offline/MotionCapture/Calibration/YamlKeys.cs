using System.Globalization;
using System.Text.RegularExpressions;
using BioTrack.Files;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>
/// The top-level keys of a YAML file, whatever their letter case and underscores. A matrix may be a list, a list of
/// rows, or a mapping with `data` as ROS and OpenCV write it. Every fault names its line.
/// </summary>
internal sealed partial class YamlKeys
{
    private const int MaxBytes = 1 << 20, MaxDepth = 32;

    // Aliases can make a short file into a vast or endless list.
    private const int MaxNumbers = 64;

    private readonly string path;
    private readonly YamlMappingNode root;

    public YamlKeys(string path)
    {
        this.path = path;

        // Editors indent with tabs and web pages with no-break spaces, and YAML allows neither.
        string text = TextFile.Read(path, MaxBytes).Replace("\t", "    ").Replace('\u00a0', ' ');
        text = OpenCvDirective().Replace(text, "");
        var stream = new YamlStream();
        try
        {
            RequireShallow(text);
            stream.Load(new StringReader(text));
        }
        catch (YamlException e)
        {
            throw new InputException($"{path}, line {e.Start.Line}: is not valid YAML: {e.Message}", e);
        }
        catch (Exception e) when (e is ArgumentException or InvalidOperationException)
        {
            throw new InputException($"{path}: is not valid YAML: {e.Message}", e);
        }

        root = stream.Documents.Select(document => document.RootNode).OfType<YamlMappingNode>().FirstOrDefault()
            ?? throw new InputException($"{path}: is not a YAML file of keys and values.");
    }

    /// <summary>The value of the first of these keys that is there.</summary>
    public string? Text(params string[] names) => (Find(root, names) as YamlScalarNode)?.Value?.Trim();

    /// <param name="counts">How many numbers there may be.</param>
    public double[]? Numbers(int[] counts, params string[] names)
    {
        if (Find(root, names) is not YamlNode node) return null;
        if (node is YamlMappingNode matrix) node = Find(matrix, ["data"]) ?? throw Fault(names, "has no `data`.");
        YamlNode[] cells = [.. Items(node).SelectMany(Items).Take(MaxNumbers)];
        if (!counts.Contains(cells.Length))
            throw Fault(
                names, $"has {cells.Length} numbers and needs {string.Join(" or ", counts.Where(n => n > 0))}.");
        return [.. cells.Select(cell => (cell as YamlScalarNode)?.Value).Select(text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
                ? value
                : throw Fault(names, $"holds '{text ?? "a list"}', which is not a number."))];

        static IEnumerable<YamlNode> Items(YamlNode node) => node is YamlSequenceNode list ? list.Children : [node];
    }

    /// <summary>A fault in the first of these keys that is there.</summary>
    public InputException Fault(string[] names, string cause)
    {
        YamlNode key = names.SelectMany(name => Keys(root, name)).First();
        return new InputException($"{path}, line {key.Start.Line}: {key} {cause}");
    }

    private YamlNode? Find(YamlMappingNode mapping, string[] names) =>
        names.Select(name => Keys(mapping, name)).FirstOrDefault(keys => keys.Length > 0) switch
        {
            [YamlNode only] => mapping[only],
            [_, YamlNode second, ..] =>
                throw new InputException($"{path}, line {second.Start.Line}: {second} is given twice."),
            _ => null,
        };

    private static YamlNode[] Keys(YamlMappingNode mapping, string name) =>
    [
        .. mapping.Children.Keys.Where(key => key is YamlScalarNode { Value: string text }
            && text.Replace("_", "").Equals(name.Replace("_", ""), StringComparison.OrdinalIgnoreCase)),
    ];

    // Loading recurses, and a stack overflow cannot be caught.
    private void RequireShallow(string text)
    {
        var parser = new Parser(new StringReader(text));
        for (int depth = 0; parser.MoveNext() && parser.Current is ParsingEvent next;)
        {
            if ((depth += next.NestingIncrease) > MaxDepth)
                throw new InputException($"{path}, line {next.Start.Line}: is nested more than {MaxDepth} deep.");
        }
    }

    // OpenCV writes "%YAML:1.0", which no YAML parser accepts.
    [GeneratedRegex("^%YAML.*", RegexOptions.Multiline)]
    private static partial Regex OpenCvDirective();
}
