namespace BioTrack.VideoTracking.Boxes.Scoring;

/// <summary>The VOT benchmark's label: x and y of four corners, in order round a rotated box.</summary>
internal static class Quadrilateral
{
    public const int Numbers = 8;

    /// <summary>
    /// x, y, w and h of the upright box round the corners. Null unless they turn one way, as eight numbers of some
    /// other meaning seldom do.
    /// </summary>
    public static double[]? Bounds(double[] corners)
    {
        double[] xs = [.. corners.Where((_, i) => i % 2 == 0)], ys = [.. corners.Where((_, i) => i % 2 == 1)];
        if (corners.Any(double.IsNaN) || (xs.Min() == xs.Max() && ys.Min() == ys.Max())) return [0, 0, 0, 0];
        double[] turns = [.. xs.Select((_, a) =>
        {
            (int b, int c) = ((a + 1) % xs.Length, (a + 2) % xs.Length);
            return (xs[b] - xs[a]) * (ys[c] - ys[b]) - (ys[b] - ys[a]) * (xs[c] - xs[b]);
        })];
        return turns.All(turn => turn > 0) || turns.All(turn => turn < 0)
            ? [xs.Min(), ys.Min(), xs.Max() - xs.Min(), ys.Max() - ys.Min()]
            : null;
    }
}
