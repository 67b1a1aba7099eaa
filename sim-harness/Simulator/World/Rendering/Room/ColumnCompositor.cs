namespace BioTrack.Simulator.World.Rendering.Room;

/// <summary>
/// Lays runs of flat colour over a column, to any fraction of a row. Each of several rays gives its own runs, of which
/// the nearer hide the farther, and the rays are averaged.
/// </summary>
internal sealed class ColumnCompositor(int side, int rays)
{
    private readonly int _side = side;
    private Run[] _runs = new Run[32];
    private (float Top, float Bottom)[] _gaps = new (float, float)[33];
    private int _count, _firstRow = side, _lastRow = -1;

    // The change in colour from each row to the next, with opacity in the spare lane. A run costs four additions.
    private readonly Vector4[] _steps = new Vector4[side + 2];

    /// <param name="rgb">With zero in the spare lane.</param>
    public void Add(float depthM, float top, float bottom, Vector4 rgb, float opacity = 1)
    {
        if (bottom <= top) return;
        if (_count == _runs.Length)
        {
            Array.Resize(ref _runs, 2 * _count);
            _gaps = new (float, float)[_runs.Length + 1];
        }

        int place = _count++;
        for (; place > 0 && _runs[place - 1].DepthM > depthM; place--) _runs[place] = _runs[place - 1];
        _runs[place] = new Run(depthM, top, bottom, (rgb + Vector4.UnitW) * (opacity / rays));
    }

    public void EndRay()
    {
        (float Top, float Bottom)[] gaps = _gaps;
        int gapCount = 1;
        gaps[0] = (0, _side);
        foreach (ref Run run in _runs.AsSpan(0, _count))
        {
            for (int index = gapCount - 1; index >= 0; index--)
            {
                (float gapTop, float gapBottom) = gaps[index];
                float top = float.MaxNative(gapTop, run.Top), bottom = float.MinNative(gapBottom, run.Bottom);
                if (bottom <= top) continue;
                AddEdge(top, run.Colour);
                AddEdge(bottom, -run.Colour);
                gaps[index] = top > gapTop ? (gapTop, top) : (bottom, gapBottom);
                if (top > gapTop && bottom < gapBottom) gaps[gapCount++] = (bottom, gapBottom);
            }
        }

        _count = 0;
    }

    public void EndColumn(Span<Vector4> column)
    {
        if (_lastRow < 0) return;
        Vector4 cover = Vector4.Zero;
        for (int y = _firstRow, last = Math.Min(_lastRow, column.Length - 1); y <= last; y++)
        {
            cover += _steps[y];
            column[y] = (column[y] * (1 - cover.W)) + cover;
        }

        _steps.AsSpan(_firstRow, _lastRow - _firstRow + 2).Clear();
        (_firstRow, _lastRow) = (_side, -1);
    }

    private void AddEdge(float row, Vector4 change)
    {
        int whole = float.ConvertToIntegerNative<int>(row);
        Vector4 later = change * (row - whole);
        _steps[whole] += change - later;
        _steps[whole + 1] += later;
        (_firstRow, _lastRow) = (Math.Min(_firstRow, whole), Math.Max(_lastRow, whole));
    }

    private readonly record struct Run(float DepthM, float Top, float Bottom, Vector4 Colour);
}
