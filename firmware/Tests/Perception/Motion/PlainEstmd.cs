using BioTrack.Core.Common;
using BioTrack.Core.Perception.Motion;

namespace BioTrack.Firmware.Tests.Perception.Motion;

/// <summary>
/// The stages of James 2019, section 3.2, cell by cell in floating point, with the constants restated for ten frames a
/// second. A cell is the mean of 2 × 2 pixels, and is known by its place in the world, so a turn moves no state.
/// </summary>
internal sealed class PlainEstmd
{
    private const int Rows = 4, On = 0, Off = 1;
    private const double MeanShare = 1 / 8.0, AdaptShare = 1 / 4.0, RingWeight = 1 / 4.0, DelayDecay = 1 / 2.0;

    /// <summary>A channel counts in steps of 8/9 of a level of luma, and saturates.</summary>
    private const double Gain = 9 / 8.0, Ceiling = 63;

    private Cell[][] _columns = [.. Enumerable.Range(0, Estmd.Columns).Select(_ => NewColumn())];
    private double _slidPx;

    /// <summary>A column's response factors: each channel of the middle rows, and its delayed opposite.</summary>
    public (double Now, double Delayed)[][] Factors { get; } = new (double, double)[Estmd.Columns][];

    public double Response(int column) => Factors[column].Sum(pair => pair.Now * pair.Delayed);

    public void See(byte[] frame, int horizonRow, double slidePx)
    {
        int cells = (int)(Math.Floor((_slidPx + slidePx) / 2) - Math.Floor(_slidPx / 2));
        _slidPx += slidePx;
        _columns = [.. _columns.Select((_, column) => _columns.ElementAtOrDefault(column - cells) ?? NewColumn())];
        double offsetPx = _slidPx - (2 * Math.Floor(_slidPx / 2));

        // Equation 1, the temporal band-pass.
        Each((cell, x, y) =>
        {
            double luma = Luma(frame, (2 * x) + offsetPx, horizonRow - Estmd.RowsAboveHorizon + (2 * y));
            cell.Mean ??= luma;
            cell.Change = luma - cell.Mean.Value;
            cell.Mean += MeanShare * cell.Change;
        });

        // Equation 2, centre less surround; the split into ON and OFF; equations 3 and 4, adaptation.
        Each((cell, x, y) =>
        {
            double contrast = cell.Change;
            for (int other = 0; other < 9; other++) contrast -= At(x - 1 + (other % 3), y - 1 + (other / 3)).Change / 9;
            foreach (int channel in (int[])[On, Off])
            {
                double input = Math.Clamp(Gain * (channel == On ? contrast : -contrast), 0, Ceiling);
                cell.Fresh[channel] = Math.Max(input - cell.Adapted[channel], 0);
                cell.Adapted[channel] += AdaptShare * (input - cell.Adapted[channel]);
            }
        });

        // Equation 6, thinned to the ring's four nearest cells. One is off the band, so its opposite counts twice.
        Each((cell, x, y) =>
        {
            foreach (int channel in (int[])[On, Off])
            {
                double ring = At(x - 2, y).Fresh[channel] + At(x + 2, y).Fresh[channel]
                    + (2 * (At(x, y - 2).Fresh[channel] + At(x, y + 2).Fresh[channel]));
                cell.Small[channel] = Math.Max(cell.Fresh[channel] - (RingWeight * ring), 0);
            }
        });

        // ON by delayed OFF for a dark target, and OFF by delayed ON for a light one. Equation 7 is the delay.
        for (int x = 0; x < Estmd.Columns; x++)
            Factors[x] = [Pair(x, 1, On), Pair(x, 1, Off), Pair(x, 2, On), Pair(x, 2, Off)];
        Each((cell, _, _) =>
        {
            foreach (int channel in (int[])[On, Off])
                cell.Delayed[channel] = cell.Small[channel] + (DelayDecay * cell.Delayed[channel]);
        });
    }

    private static Cell[] NewColumn() => [.. Enumerable.Range(0, Rows).Select(_ => new Cell())];

    private static double Luma(byte[] frame, double left, int top)
    {
        int first = (int)left;
        double Column(int column) =>
            frame[(top * FrameFormat.RowBytes) + (2 * column)]
            + frame[((top + 1) * FrameFormat.RowBytes) + (2 * column)];
        return (((first + 1 - left) * Column(first)) + Column(first + 1) + ((left - first) * Column(first + 2))) / 4;
    }

    private (double, double) Pair(int x, int y, int channel) =>
        (At(x, y).Small[channel], Enumerable.Range(x - 1, 3).Sum(near => At(near, y).Delayed[Off - channel]));

    private Cell At(int x, int y) =>
        x is >= 0 and < Estmd.Columns && y is >= 0 and < Rows ? _columns[x][y] : Cell.Silent;

    private void Each(Action<Cell, int, int> stage)
    {
        for (int cell = 0; cell < Estmd.Columns * Rows; cell++)
            stage(At(cell / Rows, cell % Rows), cell / Rows, cell % Rows);
    }

    private sealed class Cell
    {
        public static readonly Cell Silent = new();

        public readonly double[] Adapted = new double[2], Fresh = new double[2];
        public readonly double[] Small = new double[2], Delayed = new double[2];
        public double? Mean;
        public double Change;
    }
}
