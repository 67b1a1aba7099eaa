using System;
using BioTrack.Core.Reporting;
using static BioTrack.Core.Vision.FrameFormat;

namespace BioTrack.Core.Vision;

/// <summary>
/// Tells which pixels are the thing that moved, by comparing the horizon with how it was when the watch began. Every
/// changed pixel has the mover's brightness at one of the two times, and the background beside it does not.
/// </summary>
internal sealed class ChangeRow(Optics optics)
{
    private const int ReachPx = 5, FlankPx = 8, RowsAbove = 5;

    /// <summary>Smaller differences in luma are noise.</summary>
    private const int Noise = 9;

    /// <summary>How far the picture has slid to the right since <see cref="Start"/>.</summary>
    public float SlidePx;

    /// <summary>From <see cref="MoverNear"/>: the mover's luma less that of what it covered or uncovered.</summary>
    public int Contrast;

    private readonly Optics _optics = optics;
    private readonly byte[] _first = new byte[RowBytes], _firstAbove = new byte[RowBytes];
    private readonly int[] _was = new int[(2 * ReachPx) + 1], _now = new int[(2 * ReachPx) + 1];

    public void Start(byte[] frame)
    {
        Array.Copy(frame, _optics.HorizonRow * RowBytes, _first, 0, RowBytes);
        Array.Copy(frame, (_optics.HorizonRow - RowsAbove) * RowBytes, _firstAbove, 0, RowBytes);
        SlidePx = 0;
    }

    /// <summary>Whether the change reaches well above the horizon, as that of a large mover does.</summary>
    public bool IsTall(byte[] frame, int cue)
    {
        byte[] first = _first, firstAbove = _firstAbove;
        int start = _optics.HorizonRow * RowBytes, back = 2 * Telemetry.Short(SlidePx), below = 0, above = 0;
        for (int at = 2 * Within(cue - 3), last = 2 * Within(cue + 3); at <= last; at += 2)
        {
            if (at - back is < 0 or >= RowBytes) continue;
            int change = frame[start + at] - first[at - back];
            below += change * change;
            change = frame[start + at - (RowsAbove * RowBytes)] - firstAbove[at - back];
            above += change * change;
        }

        return above > 4 * Noise * Noise && 5 * above > below;
    }

    /// <summary>A column near the cue that the mover now covers, or -1 if nothing changed there.</summary>
    public int MoverNear(byte[] frame, int cue)
    {
        int[] was = _was, now = _now;
        int start = _optics.HorizonRow * RowBytes, slide = Telemetry.Short(SlidePx), count = 0;
        for (int column = Within(cue - ReachPx), last = Within(cue + ReachPx); column <= last; column++)
        {
            int change = (now[count] = frame[start + (2 * column)]) - (was[count] = _first[2 * Within(column - slide)]);
            if (change is > Noise or < -Noise) count++;
        }

        int left = frame[start + (2 * Within(cue - FlankPx))], right = frame[start + (2 * Within(cue + FlankPx))];
        int best = -1, leastCost = int.MaxValue;
        for (int column = Within(cue - ReachPx), last = Within(cue + ReachPx); column <= last && count > 0; column++)
        {
            int at = start + (2 * column), luma = frame[at];
            int cost = -Capped(luma - left) - Capped(luma - right) - Capped(luma - frame[at - (RowsAbove * RowBytes)]);
            for (int other = 0; other < count; other++)
            {
                int before = luma - was[other], after = luma - now[other];
                cost += Capped(before * before < after * after ? before : after);
            }

            // The mover has a flat colour, while a pixel on its edge is mixed with the background.
            int toLeft = luma - frame[at - 2], toRight = luma - frame[at + 2];
            cost += 2 * Capped(toLeft * toLeft < toRight * toRight ? toLeft : toRight) + Capped(luma - frame[at + RowBytes]);
            if (cost >= leastCost) continue;
            leastCost = cost;
            best = column;
        }

        if (best < 0) return best;
        int mover = frame[start + (2 * best)], sum = 0;
        for (int other = 0; other < count; other++) sum += (2 * mover) - was[other] - now[other];
        Contrast = sum / count;
        return best;
    }

    private static int Capped(int difference) => difference is > 3 * Noise or < -3 * Noise ? 3 * Noise : difference < 0 ? -difference : difference;

    private static int Within(int column) => column < 0 ? 0 : column >= Width ? Width - 1 : column;
}
