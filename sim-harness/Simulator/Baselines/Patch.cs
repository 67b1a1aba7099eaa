using BioTrack.Core.Common;
using BioTrack.Simulator.World.Rendering;

namespace BioTrack.Simulator.Baselines;

/// <summary>Connected pixels. The centre is in pixels from the frame's top left corner.</summary>
internal readonly record struct Patch(Vector2 Centre, int Area)
{
    private const int Width = FrameFormat.Width, Horizon = FrameFormat.Height / 2;

    // A thing on the floor that is about as high as the camera always shows in these rows, and the sky never does.
    private const int FirstRow = Horizon - 1, Rows = 12;

    public float Bearing => Lens.BearingOf(Centre.X);

    /// <summary>All patches near the horizon whose pixels pass a test, the largest first.</summary>
    public static IEnumerable<Patch> Find(Func<int, int, bool> belongs)
    {
        bool[] open = new bool[Width * Rows];
        for (int at = 0; at < open.Length; at++) open[at] = belongs(at % Width, FirstRow + (at / Width));
        List<Patch> patches = [];
        for (int at = 0; at < open.Length; at++)
            if (open[at]) patches.Add(Fill(open, at));
        return patches.OrderByDescending(patch => patch.Area);
    }

    private static Patch Fill(bool[] open, int start)
    {
        (Vector2 sum, int area) = (Vector2.Zero, 0);
        var pending = new Stack<int>([start]);
        open[start] = false;
        while (pending.TryPop(out int at))
        {
            (int row, int column) = Math.DivRem(at, Width);
            (sum, area) = (sum + new Vector2(column, row), area + 1);
            for (int y = Math.Max(0, row - 1); y <= Math.Min(Rows - 1, row + 1); y++)
            {
                for (int x = Math.Max(0, column - 1); x <= Math.Min(Width - 1, column + 1); x++)
                {
                    if (open[(y * Width) + x]) pending.Push((y * Width) + x);
                    open[(y * Width) + x] = false;
                }
            }
        }

        return new Patch((sum / area) + new Vector2(0.5f, FirstRow + 0.5f), area);
    }
}
