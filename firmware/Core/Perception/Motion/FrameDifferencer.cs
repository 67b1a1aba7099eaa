using System;
using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Motion;

/// <summary>
/// Tells which pixels are the thing that moved, by comparing the horizon with how it was when the watch began. Every
/// changed pixel has the mover's brightness at one of the two times, and the background beside it does not.
/// </summary>
internal sealed class FrameDifferencer
{
    /// <summary>
    /// The mover lies this near to the cue, and the background shows at the flanks and in the row above.
    /// </summary>
    private const int ReachPx = 5, FlankPx = 8, RowsAbove = 5;

    /// <summary>This many changed pixels are enough to tell the mover's luma.</summary>
    private const int MostChanges = 6;

    /// <summary>
    /// A mover is tall if, this near to the cue, the row above has over a fifth of the horizon's change.
    /// </summary>
    private const int TallReachPx = 3, TallRatio = 5;

    /// <summary>Smaller differences in luma are noise, and larger ones say no more than this.</summary>
    private const int Noise = 9, Stark = 27;

    private readonly byte[] _first = new byte[RowBytes], _firstAbove = new byte[RowBytes];
    private readonly int[] _was = new int[MostChanges], _now = new int[MostChanges];
    private int _horizonRow, _changes;

    /// <summary>How far the picture has slid to the right since <see cref="Start"/>.</summary>
    private float _slidePx;

    public void Start(byte[] frame, int horizonRow)
    {
        _horizonRow = horizonRow;
        Array.Copy(frame, _horizonRow * RowBytes, _first, 0, RowBytes);
        Array.Copy(frame, (_horizonRow - RowsAbove) * RowBytes, _firstAbove, 0, RowBytes);
        _slidePx = 0;
    }

    public void Slide(float slidePx) => _slidePx += slidePx;

    /// <summary>Whether the change reaches well above the horizon, as that of a large mover does.</summary>
    public bool IsTall(byte[] frame, int cue)
    {
        byte[] first = _first, firstAbove = _firstAbove;
        int start = _horizonRow * RowBytes, back = 2 * Scalar.ToShort(_slidePx), below = 0, above = 0;
        for (int at = 2 * Within(cue - TallReachPx), last = 2 * Within(cue + TallReachPx); at <= last; at += 2)
        {
            if (at - back is < 0 or >= RowBytes) continue;
            int change = frame[start + at] - first[at - back];
            below += change * change;
            change = frame[start + at - (RowsAbove * RowBytes)] - firstAbove[at - back];
            above += change * change;
        }

        return above > 4 * Noise * Noise && TallRatio * above > below;
    }

    /// <summary>A column near the cue that the mover now covers, or -1 if nothing changed there.</summary>
    public int FindMover(byte[] frame, int cue)
    {
        int start = _horizonRow * RowBytes, first = Within(cue - ReachPx), last = Within(cue + ReachPx);
        int count = _changes = GatherChanges(frame, start, first, last);
        if (count == 0) return -1;

        int left = frame[start + (2 * Within(cue - FlankPx))], right = frame[start + (2 * Within(cue + FlankPx))];
        int best = first, leastMisfit = int.MaxValue;
        for (int column = first, at = start + (2 * first); column <= last; column++, at += 2)
        {
            // The mover has a flat colour, while a pixel on its edge is mixed with the background.
            int luma = frame[at], toLeft = luma - frame[at - 2], toRight = luma - frame[at + 2];
            int misfit = (2 * Capped(toLeft * toLeft < toRight * toRight ? toLeft : toRight))
                + Capped(luma - frame[at + RowBytes]) + Unexplained(luma, count)
                - Capped(luma - left) - Capped(luma - right) - Capped(luma - frame[at - (RowsAbove * RowBytes)]);
            if (misfit >= leastMisfit) continue;
            leastMisfit = misfit;
            best = column;
        }

        return best;
    }

    /// <summary>The luma of the mover that was just found, less that of what it covered or uncovered.</summary>
    public int ContrastOf(int luma)
    {
        int sum = 0;
        for (int changed = 0; changed < _changes; changed++) sum += (2 * luma) - _was[changed] - _now[changed];
        return sum / _changes;
    }

    /// <summary>Notes the luma of the first few changed pixels at both times, and returns how many.</summary>
    private int GatherChanges(byte[] frame, int start, int first, int last)
    {
        int[] was = _was, now = _now;
        int slide = Scalar.ToShort(_slidePx), count = 0;
        for (int column = first; column <= last && count < MostChanges; column++)
        {
            now[count] = frame[start + (2 * column)];
            was[count] = _first[2 * Within(column - slide)];
            if (now[count] - was[count] is > Noise or < -Noise) count++;
        }

        return count;
    }

    /// <summary>How far the changed pixels are from having had a luma at either time.</summary>
    private int Unexplained(int luma, int count)
    {
        int[] was = _was, now = _now;
        int sum = 0;
        for (int changed = 0; changed < count; changed++)
        {
            int before = luma - was[changed], after = luma - now[changed];
            if (before * before < after * after) after = before;
            sum += after is > Stark or < -Stark ? Stark : after < 0 ? -after : after;
        }

        return sum;
    }

    private static int Capped(int difference) =>
        difference is > Stark or < -Stark ? Stark : difference < 0 ? -difference : difference;

    private static int Within(int column) => column < 0 ? 0 : column >= Width ? Width - 1 : column;
}
