namespace BioTrack.Simulator.World.Scenarios;

/// <summary>
/// A colour as a scenario gives it: "#c82323", anything between two as in "#202020..#808080", or a word.
/// </summary>
internal static class PaintText
{
    /// <summary>Null if the text is none of those.</summary>
    public static Paint? Draw(string text, SeededRandom random) => text.ToLowerInvariant().Split("..") switch
    {
        ["vivid"] => Vivid(random),
        ["any"] => Any(random),
        [var only] => Paint.Parse(only),
        [var from, var to] when (Paint.Parse(from), Paint.Parse(to)) is ({ } first, { } second) =>
            Paint.From(first.Rgb + ((second.Rgb - first.Rgb) * random.Between(0, 1))),
        _ => null,
    };

    /// <summary>A toy's colour, of any hue.</summary>
    private static Paint Vivid(SeededRandom random) =>
        FromHsv(random.Between(0, 6), random.Between(0.7f, 0.92f), random.Between(0.6f, 0.95f));

    /// <summary>A household thing's colour, from black to white and more often muted than vivid.</summary>
    private static Paint Any(SeededRandom random) =>
        FromHsv(random.Between(0, 6), 0.85f * random.Between(0, 1) * random.Between(0, 1), random.Between(0.08f, 0.9f));

    /// <param name="hue">In sixths of the circle, from red.</param>
    private static Paint FromHsv(float hue, float saturation, float value)
    {
        float Channel(float offset)
        {
            float sector = (offset + hue) % 6;
            return 255 * value * (1 - (saturation * Math.Clamp(MathF.Min(sector, 4 - sector), 0, 1)));
        }

        return Paint.From(new Vector4(Channel(5), Channel(3), Channel(1), 0));
    }
}
