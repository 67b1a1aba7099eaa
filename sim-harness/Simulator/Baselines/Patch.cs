using BioTrack.Core.Common;

namespace BioTrack.Simulator.Baselines;

/// <summary>Connected pixels. Places are in pixels from the frame's top left corner.</summary>
internal readonly record struct Patch(Vector2 Centre, int Area)
{
    public int Width { get; init; }

    /// <summary>Its first row.</summary>
    public int Top { get; init; }

    /// <summary>The row below its last.</summary>
    public int Bottom { get; init; }

    /// <summary>How many of the classes it holds.</summary>
    public int Classes { get; init; }

    /// <summary>
    /// All the patches in some rows, of pixels that have any class but <see cref="ColourModel.None"/>.
    /// </summary>
    public static List<Patch> Find(Range rows, Func<int, int, int> classify)
    {
        const int Stride = FrameFormat.Width;
        (int firstRow, int rowCount) = rows.GetOffsetAndLength(FrameFormat.Height);
        Span<int> open = stackalloc int[Stride * rowCount];
        for (int at = 0; at < open.Length; at++) open[at] = classify(at % Stride, firstRow + (at / Stride));
        List<Patch> patches = [];
        for (int at = 0; at < open.Length; at++)
            if (open[at] != ColourModel.None) patches.Add(Fill(open, at, firstRow));
        return patches;
    }

    private static Patch Fill(Span<int> open, int start, int firstRow)
    {
        const int Stride = FrameFormat.Width;
        (Vector2 sum, Vector2 low, Vector2 high) = (Vector2.Zero, new Vector2(float.MaxValue), Vector2.Zero);
        (int area, uint classes) = (0, 1u << open[start]);
        var pending = new Stack<int>([start]);
        open[start] = ColourModel.None;
        while (pending.TryPop(out int at))
        {
            (int row, int column) = Math.DivRem(at, Stride);
            var place = new Vector2(column, firstRow + row);
            (sum, low, high, area) = (sum + place, Vector2.Min(low, place), Vector2.Max(high, place), area + 1);
            for (int y = Math.Max(0, row - 1); y <= row + 1 && y * Stride < open.Length; y++)
            {
                for (int x = Math.Max(0, column - 1); x <= Math.Min(Stride - 1, column + 1); x++)
                {
                    int next = (y * Stride) + x;
                    if (open[next] == ColourModel.None) continue;
                    pending.Push(next);
                    (classes, open[next]) = (classes | (1u << open[next]), ColourModel.None);
                }
            }
        }

        return new Patch((sum / area) + new Vector2(0.5f), area)
        {
            Width = (int)(high.X - low.X) + 1,
            Top = (int)low.Y,
            Bottom = (int)high.Y + 1,
            Classes = BitOperations.PopCount(classes),
        };
    }
}
