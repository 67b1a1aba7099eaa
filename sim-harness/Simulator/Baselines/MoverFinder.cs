using BioTrack.Core.Common;
using BioTrack.Simulator.World.Rendering;

namespace BioTrack.Simulator.Baselines;

/// <summary>Finds small movers by differencing the frames of a camera that stands still.</summary>
internal sealed class MoverFinder(RivalView view)
{
    // The noise in a difference of two pixels is about 7. A mover must pass its threshold against two frames.
    private const float Threshold = 16, TallThreshold = 24;

    // Change this far above the horizon, in or beside a patch's columns, belongs to something tall.
    private const int RowsWatchedAbove = 16, BesidePx = 4, TallRows = 3, LeastTallArea = 4;
    private const int LeastArea = 2;

    private readonly List<byte[]> _frames = [];

    public void Reset() => _frames.Clear();

    /// <summary>
    /// The largest small mover in a frame, and its colour. A pixel is the mover's own, and not floor that it has left,
    /// if it differs both from the first frame since the reset and from the one halfway since.
    /// </summary>
    public (Patch Patch, Vector4 Colour)? Add(byte[] frame, Func<int, int, bool> mayBeTarget)
    {
        _frames.Add([.. frame]);
        if (_frames.Count < 3) return null;
        (byte[] first, byte[] middle) = (_frames[0], _frames[(_frames.Count - 1) / 2]);
        float Difference(byte[] earlier, int x, int y) => Vector4.Distance(Yuv.At(frame, x, y), Yuv.At(earlier, x, y));
        float Novelty(int x, int y) => MathF.Min(Difference(first, x, y), Difference(middle, x, y));

        Range above = Math.Max(0, view.HorizonRow - RowsWatchedAbove)..view.Rows.End;
        List<Patch> tall = Patch.Find(above, (x, y) => Difference(first, x, y) > TallThreshold ? 0 : ColourModel.None)
            .FindAll(IsTall);
        Patch mover = Patch
            .Find(view.Rows, (x, y) => Novelty(x, y) > Threshold && mayBeTarget(x, y) ? 0 : ColourModel.None)
            .Where(patch => !tall.Exists(
                other => MathF.Abs(other.Centre.X - patch.Centre.X) <= ((other.Width + patch.Width) / 2) + BesidePx))
            .OrderByDescending(patch => patch.Area)
            .FirstOrDefault();
        if (mover.Area < LeastArea) return null;

        // The pixel that changed most is the least mixed with what lies behind.
        (int X, int Y) purest = (
            from y in Enumerable.Range(mover.Top, mover.Bottom - mover.Top)
            from x in Enumerable.Range((int)mover.Centre.X - (mover.Width / 2), mover.Width)
            where x is >= 0 and < FrameFormat.Width
            select (x, y)).MaxBy(pixel => Novelty(pixel.x, pixel.y));
        return (mover, Yuv.At(frame, purest.X, purest.Y));
    }

    /// <summary>The target rises above the horizon by less than it reaches below.</summary>
    private bool IsTall(Patch patch) =>
        patch.Area >= LeastTallArea
        && view.Rows.Start.Value + 1 - patch.Top > Math.Max(TallRows, patch.Bottom - view.HorizonRow);
}
