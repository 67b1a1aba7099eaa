using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Features;

/// <summary>Pixels that differ from the background and belong together, and their moments.</summary>
internal sealed class ForegroundBlob
{
    // The paper drops pixels under 0.3 of the peak. Weights are capped too, or the centre of a two-coloured object
    // would lean to the colour that differs more from the floor.
    private const double FaintFraction = 0.3;
    private const double SaturatedFraction = 0.5;

    // That of a uniform pixel. It keeps the eccentricity of a thin line finite.
    private const double PixelVariance = 1.0 / 12;

    private readonly int left, top, right, bottom;

    public ForegroundBlob(List<(int U, int V, byte Difference)> pixels)
    {
        Pixels = pixels;
        (left, right, top, bottom) =
            (pixels.Min(p => p.U), pixels.Max(p => p.U), pixels.Min(p => p.V), pixels.Max(p => p.V));
        Feature = Measure();
    }

    public List<(int U, int V, byte Difference)> Pixels { get; }
    public Feature Feature { get; }

    /// <summary>Of a disc of the same area.</summary>
    public double Radius => Math.Sqrt(Pixels.Count / Math.PI);

    public bool Spans(Pixel place) =>
        place.U >= left - 1 && place.U <= right + 1 && place.V >= top - 1 && place.V <= bottom + 1;

    /// <summary>
    /// Its outermost pixels in each row and column, and the direction that leads out of it from each.
    /// </summary>
    public IEnumerable<(int U, int V, int Right, int Down)> Outline()
    {
        foreach (IGrouping<int, int> row in Pixels.GroupBy(pixel => pixel.V, pixel => pixel.U))
        {
            yield return (row.Min(), row.Key, -1, 0);
            yield return (row.Max(), row.Key, 1, 0);
        }

        foreach (IGrouping<int, int> column in Pixels.GroupBy(pixel => pixel.U, pixel => pixel.V))
        {
            yield return (column.Key, column.Min(), 0, -1);
            yield return (column.Key, column.Max(), 0, 1);
        }
    }

    private Feature Measure()
    {
        double peak = Pixels.Max(pixel => pixel.Difference);
        double area = 0, mass = 0, sumU = 0, sumV = 0, sumUU = 0, sumUV = 0, sumVV = 0;
        foreach ((double u, double v, byte value) in Pixels)
        {
            if (value < FaintFraction * peak) continue;
            double weight = Math.Min(value, SaturatedFraction * peak);
            (area, mass, sumU, sumV) = (area + 1, mass + weight, sumU + weight * u, sumV + weight * v);
            (sumUU, sumUV, sumVV) = (sumUU + weight * u * u, sumUV + weight * u * v, sumVV + weight * v * v);
        }

        var centre = new Pixel(sumU / mass, sumV / mass);
        double uu = sumUU / mass - centre.U * centre.U + PixelVariance;
        double vv = sumVV / mass - centre.V * centre.V + PixelVariance;
        double uv = sumUV / mass - centre.U * centre.V;
        double eigenvalueGap = double.Hypot(uu - vv, 2 * uv);
        double slope = Math.Tan(Math.Atan2(2 * uv, uu - vv) / 2);
        return new Feature(centre, area, peak, slope, (uu + vv + eigenvalueGap) / (uu + vv - eigenvalueGap));
    }
}
