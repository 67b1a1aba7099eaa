using System.Numerics;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>An unbroken path over the floor. A place is x + iy in metres, so that a turn is a product.</summary>
/// <param name="times">In seconds, rising.</param>
internal sealed class Tracklet(long id, double[] times, Complex[] positions)
{
    /// <summary>Paths are compared in steps of one tick of the robot.</summary>
    public const double StepS = Core.Robot.TickMs / 1000.0;

    /// <summary>A longer gap is not interpolated over.</summary>
    public const double MaxGapS = 0.55;

    private const double Rounding = 1e-6;

    private static readonly double[] SmoothingTaps = [-1, -2 / 3.0, -1 / 3.0, 0, 1 / 3.0, 2 / 3.0, 1];

    public long Id { get; } = id;
    public double StartS => times[0];
    public double EndS => times[^1];
    public double DurationS => EndS - StartS;

    /// <summary>The furthest that it gets from its start.</summary>
    public double MaxDisplacementM { get; } = positions.Max(position => (position - positions[0]).Magnitude);

    /// <summary>The first whole step on its clock.</summary>
    public long FirstStep => (long)Math.Ceiling((StartS - Rounding) / StepS);

    public int StepCount => Math.Max(0, (int)((long)Math.Floor((EndS + Rounding) / StepS) - FirstStep));

    public bool Covers(double fromS, double toS) => fromS >= StartS - Rounding && toS <= EndS + Rounding;

    /// <summary>Beyond its ends it stands still.</summary>
    public Complex At(double timeS)
    {
        int after = Array.BinarySearch(times, timeS);
        if (after >= 0) return positions[after];
        after = ~after;
        if (after == 0 || after == times.Length) return after == 0 ? positions[0] : positions[^1];
        double fraction = (timeS - times[after - 1]) / (times[after] - times[after - 1]);
        return positions[after - 1] + (positions[after] - positions[after - 1]) * fraction;
    }

    public Complex StepFrom(double timeS) => At(timeS + StepS) - At(timeS);

    public Complex[] Steps(double fromS, int count) =>
        [.. Enumerable.Range(0, count).Select(step => StepFrom(fromS + step * StepS))];

    public Complex[] Steps() => Steps(FirstStep * StepS, StepCount);

    public Tracklet Mirrored() => new(Id, times, [.. positions.Select(Complex.Conjugate)]);

    /// <summary>Each position averaged with those up to one step before and after it.</summary>
    public Tracklet Smoothed() => new(Id, times, [.. times.Select(timeS =>
    {
        double reachS = Math.Min(StepS, Math.Min(timeS - StartS, EndS - timeS));
        return SmoothingTaps.Select(tap => At(timeS + tap * reachS)).Aggregate(Complex.Add) / SmoothingTaps.Length;
    })]);

    /// <summary>Cuts a sequence wherever an item does not follow on from the one before.</summary>
    public static IEnumerable<List<T>> Cut<T>(IEnumerable<T> items, Func<T, T, bool> follows)
    {
        List<T> piece = [];
        foreach (T item in items)
        {
            if (piece.Count > 0 && !follows(piece[^1], item))
            {
                yield return piece;
                piece = [];
            }

            piece.Add(item);
        }

        if (piece.Count > 0) yield return piece;
    }
}
