using BioTrack.Core.Common;

namespace BioTrack.Simulator.Baselines;

/// <summary>
/// Mean shift on a histogram of the target's colours, with a window that follows the target's size. The window is
/// moved by the robot's own turn and, given a filter, by the target's motion. The largest patch starts it.
/// </summary>
internal sealed class MeanShiftTracker(bool filtered) : ITracker
{
    private const int Iterations = 6;
    private const float SettledPx = 0.3f;
    private const float LeastRadiusPx = 5, RadiusPerSide = 0.9f;
    private const int CoastingMs = 1050;

    // The filter's prediction makes up for the age of the frame and the delay of the motors.
    private const float PredictionS = 0.4f;

    private BearingFilter? _filter;
    private float _heading, _row, _radiusPx;
    private int _lastMs, _seenMs;
    private bool _isTracking;

    public Patch? Seen { get; private set; }

    public float? Follow(RivalFrame frame, RivalView view, ColourModel colours)
    {
        _filter?.Predict((frame.TimeMs - _lastMs) / 1000f);
        (_heading, _lastMs) = (_filter?.Angle ?? _heading, frame.TimeMs);
        float expected = Math.Clamp(_heading - frame.Heading, -view.HalfAngle, view.HalfAngle);
        Seen = _isTracking ? Shift(frame.Pixels, colours, new Vector2(view.ColumnOf(expected), _row)) : null;
        if (Seen is null && BlobTracker.Largest(frame.Pixels, view, colours) is { } fresh)
        {
            Seen = fresh;
            _filter = filtered ? new BearingFilter(frame.Heading + view.BearingOf(fresh.Centre.X)) : null;
        }

        if (Seen is { } patch)
        {
            (_heading, _row, _seenMs) = (frame.Heading + view.BearingOf(patch.Centre.X), patch.Centre.Y, frame.TimeMs);
            (_radiusPx, _isTracking) = (LeastRadiusPx + (RadiusPerSide * MathF.Sqrt(patch.Area)), true);
            _filter?.Correct(_heading);
        }

        _isTracking &= frame.TimeMs - _seenMs <= (filtered ? CoastingMs : BlobTracker.TimeoutMs);
        if (!_isTracking) return null;
        return _filter is null ? _heading : _filter.Angle + (_filter.Rate * PredictionS);
    }

    private Patch? Shift(byte[] frame, ColourModel colours, Vector2 centre)
    {
        for (int iteration = 1; ; iteration++)
        {
            if (Step(frame, colours, centre) is not { } moved) return null;
            if (iteration == Iterations || Vector2.Distance(moved.Centre, centre) < SettledPx) return moved;
            centre = moved.Centre;
        }
    }

    /// <summary>Comaniciu's step: the mean of the window's pixels, each weighted by √(q/p) of its bin.</summary>
    private Patch? Step(byte[] frame, ColourModel colours, Vector2 centre)
    {
        // For each bin: the sums of x and of y, the count, and the density under an Epanechnikov kernel.
        Span<Vector4> bins = stackalloc Vector4[colours.Count];
        (int left, int right) = Within(centre.X, FrameFormat.Width);
        (int top, int bottom) = Within(centre.Y, FrameFormat.Height);
        for (int y = top; y < bottom; y++)
        {
            for (int x = left; x < right; x++)
            {
                var place = new Vector2(x + 0.5f, y + 0.5f);
                float kernel = 1 - (Vector2.DistanceSquared(place, centre) / (_radiusPx * _radiusPx));
                int bin = kernel > 0 ? colours.Classify(frame, x, y) : ColourModel.None;
                if (bin != ColourModel.None) bins[bin] += new Vector4(place, 1, kernel);
            }
        }

        // The model gives each colour an equal fraction q, which cancels.
        (Vector4 sum, int area) = (Vector4.Zero, 0);
        foreach (Vector4 bin in bins)
            if (bin.W > 0) (sum, area) = (sum + (bin / MathF.Sqrt(bin.W)), area + (int)bin.Z);
        return area > 0 ? new Patch(new Vector2(sum.X, sum.Y) / sum.Z, area) : null;
    }

    private (int From, int To) Within(float centre, int size) =>
        (Math.Max(0, (int)(centre - _radiusPx)), Math.Min(size, (int)(centre + _radiusPx) + 1));
}
