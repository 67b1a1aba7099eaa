using System;
using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Colours;

/// <summary>
/// The fovea for vivid colours: a grid, scaled to the target, in which mean shift finds its column and the rows give
/// its top and bottom. Each row's two ends stand for its background, so a floor or a wall of a similar hue counts for
/// nothing.
/// </summary>
internal sealed class Fovea(Appearance look, Blob blob)
{
    private const int Columns = 8, Rows = 8;

    /// <summary>The target should span about this many cells each way.</summary>
    private const float CellsAcross = 3.2f, CellsDown = 3.6f;

    private const int WidestStep = 12, TallestStep = (Height - 1) / (Rows - 1);

    /// <summary>Less coverage than this, in 1/256, is noise.</summary>
    private const int Faint = 24;

    /// <summary>
    /// The least that a covered pixel is taken to show. A weaker peak means a thing under a pixel high.
    /// </summary>
    private const int LeastFull = 180;

    /// <summary>
    /// Each of two colours has half the height, so neither one's peak says what a covered pixel shows.
    /// </summary>
    private const int LeastFullOfTwo = 235;

    /// <summary>Half of a full cell.</summary>
    private const int MostBackground = Colour.Same;

    /// <summary>A peak this many cells from the middle counts half, squared.</summary>
    private const int PeakHalfWeight = 20;

    private readonly Appearance _look = look;
    private readonly Blob _blob = blob;

    /// <summary>Coverage, with the colour that gave it in the lowest bit.</summary>
    private readonly short[] _cells = new short[Columns * Rows];

    private readonly int[] _columnMass = new int[Columns];
    private int _left, _top, _stepX, _stepY, _firstColumn, _lastColumn, _firstRow, _lastRow;
    private int _peak, _firstPeak, _secondPeak, _total;

    /// <summary>Looks for a thing of about this size about this place. False if the window holds nothing.</summary>
    /// <param name="leastStep">The finest spacing of the samples.</param>
    public bool Look(byte[] frame, float column, float row, float widthPx, float heightPx, int leastStep)
    {
        PlaceWindow(column, row, widthPx, heightPx, leastStep);
        Array.Clear(_cells, 0, Columns * Rows);
        Colour second = _look.HasSecond ? _look.Second : _look.First;
        Colour.Sample(
            _look.First, second, frame, (_top * RowBytes) + (2 * _left),
            2 * _stepX, _stepY * RowBytes, _cells, Columns);
        int peak = SubtractBackground((int)((column - _left) / _stepX), (int)((row - _top) / _stepY));
        if (peak < 0) return false;

        SpanColumns(peak);
        _firstPeak = _secondPeak = 0;
        int peakRow = _firstRow = _lastRow = peak / Columns;
        int topCell = SpanRows(peakRow, -1), bottomCell = SpanRows(peakRow, 1);
        Blob blob = _blob;
        blob.Top = Edge(frame, topCell, -1);
        blob.Bottom = Edge(frame, bottomCell, 1);
        FindMiddle(0.5f * widthPx / _stepX);
        blob.Purity = (float)(_firstPeak > _secondPeak ? _firstPeak : _secondPeak) / Colour.Same;
        blob.WeakerPurity = (float)(_firstPeak > _secondPeak ? _secondPeak : _firstPeak) / Colour.Same;
        blob.SpillsSideways = _lastColumn - _firstColumn >= Columns - 2 && _stepX < WidestStep;
        blob.SpillsUpward = _firstRow == 0 && _top > 0 && _stepY < TallestStep;
        blob.Surround = Surround();
        blob.PeakAt = ((_top + (peakRow * _stepY)) * RowBytes) + (2 * (_left + (peak % Columns * _stepX)));
        blob.PeakColour = _cells[peak] & 1;
        return true;
    }

    /// <summary>A pair of pixels shares its chroma, so the colours are sampled on whole pairs.</summary>
    private void PlaceWindow(float column, float row, float widthPx, float heightPx, int leastStep)
    {
        const int Pair = 2;
        int step = Pair * (int)((widthPx / (CellsAcross * Pair)) + 0.5f);
        if (step < Pair * leastStep) step = Pair * leastStep;
        _stepX = step = step > WidestStep ? WidestStep : step;
        int left = (int)(column - (0.5f * (Columns - 1) * step)), lastLeft = Width - Pair - ((Columns - 1) * step);
        _left = (left < 0 ? 0 : left > lastLeft ? lastLeft : left) & -Pair;

        step = (int)((heightPx / CellsDown) + 0.5f);
        _stepY = step = step < leastStep ? leastStep : step > TallestStep ? TallestStep : step;
        int top = (int)(row - (0.5f * (Rows - 1) * step)), lastTop = Height - 1 - ((Rows - 1) * step);
        _top = top < 0 ? 0 : top > lastTop ? lastTop : top;

        Blob blob = _blob;
        blob.WindowLeft = _left;
        blob.WindowTop = _top;
        blob.WindowWidth = ((Columns - 1) * _stepX) + Pair;
        blob.WindowHeight = ((Rows - 1) * step) + 1;
    }

    /// <summary>Turns likeness into coverage. Returns the fullest cell near a place in the grid, or -1.</summary>
    private int SubtractBackground(int nearColumn, int nearRow)
    {
        short[] cells = _cells;
        int best = -1, bestScore = 0, total = 0, least = 2 * Faint;
        for (int start = 0, down = -nearRow; start < Columns * Rows; start += Columns, down++)
        {
            // One end may lie on the target. A background counts up to a limit, so that one that fills the view shows.
            int left = cells[start], right = cells[start + Columns - 1], most = left > right ? left : right;
            int background = ((left ^ right) & 1) != 0 ? most >> 2 : (most + (3 * (left + right - most))) >> 2;
            background = (background < MostBackground ? background : MostBackground) & ~1;
            for (int cell = start, end = start + Columns; cell < end; cell++)
            {
                int coverage = cells[cell];
                if (coverage == 0) continue;
                if (((coverage ^ most) & 1) == 0) coverage -= background;
                coverage = coverage < 0 ? 0
                    : coverage > 2 * Colour.Same ? (2 * Colour.Same) | (coverage & 1) : coverage;
                total += cells[cell] = (short)coverage;
                if (coverage <= least) continue;
                int across = cell - start - nearColumn;
                int score = coverage * PeakHalfWeight / (PeakHalfWeight + (across * across) + (down * down));
                if (score <= bestScore) continue;
                best = cell;
                least = (bestScore = score) > least ? score : least;
            }
        }

        _total = total;
        if (best >= 0) _peak = cells[best] >> 1;
        return best;
    }

    /// <summary>The run of columns about the peak that have half of its coverage. A highlight may empty one.</summary>
    private void SpanColumns(int peak)
    {
        short[] cells = _cells;
        int start = peak - (peak % Columns), end = start + Columns - 1, first = peak, last = peak;
        while (first > start && (cells[first - 1] > _peak || (first > start + 1 && cells[first - 2] > _peak))) first--;
        while (last < end && (cells[last + 1] > _peak || (last < end - 1 && cells[last + 2] > _peak))) last++;
        _firstColumn = first - start;
        _lastColumn = last - start;
    }

    /// <summary>
    /// Follows the blob up or down, and returns the fullest cell of its last row. Where two colours meet they mix to
    /// neither, so one empty row is stepped over if the other colour follows.
    /// </summary>
    private int SpanRows(int row, int way)
    {
        short[] cells = _cells;
        int last = FullestIn(row);
        for (int gap = 0; row is >= 0 and < Rows && gap < 2; row += way)
        {
            int cell = FullestIn(row), coverage = cells[cell] >> 1, colour = cells[cell] & 1;
            bool otherColour = colour != (cells[last] & 1);
            int peak = Peak(colour, otherColour && _stepY == 1 ? 4 * Faint : _peak);
            if (2 * coverage < peak || (gap > 0 && !otherColour))
            {
                gap += _look.HasSecond ? 1 : 2;
                continue;
            }

            if (colour == 0 && coverage > _firstPeak) _firstPeak = coverage;
            if (colour == 1 && coverage > _secondPeak) _secondPeak = coverage;
            if (way < 0) _firstRow = row;
            else _lastRow = row;
            last = cell;
            gap = 0;
        }

        return last;
    }

    /// <summary>
    /// The greatest coverage that a colour has shown in the blob, or a fallback while it has shown none.
    /// </summary>
    private int Peak(int colour, int fallback)
    {
        int peak = colour == 0 ? _firstPeak : _secondPeak;
        return peak > 0 ? peak : fallback;
    }

    /// <summary>The mean coverage beyond the blob and a margin of one cell.</summary>
    private float Surround()
    {
        short[] cells = _cells;
        int first = _firstColumn > 0 ? _firstColumn - 1 : 0,
            across = (_lastColumn < Columns - 1 ? _lastColumn + 2 : Columns) - first;
        int count = (Columns * Rows) + 1, total = _total;
        for (int row = _firstRow > 0 ? _firstRow - 1 : 0; row <= _lastRow + 1 && row < Rows; row++, count -= across)
        {
            for (int cell = (row * Columns) + first, end = cell + across; cell < end; cell++) total -= cells[cell];
        }

        return (float)total / (2 * Colour.Same * count);
    }

    private int FullestIn(int row)
    {
        short[] cells = _cells;
        int best = (row * Columns) + _firstColumn;
        for (int cell = best + 1, last = (row * Columns) + _lastColumn; cell <= last; cell++)
        {
            if (cells[cell] > cells[best]) best = cell;
        }

        return best;
    }

    /// <summary>The row, to a fraction of a pixel, at which the blob ends beyond its last cell.</summary>
    private float Edge(byte[] frame, int cell, int way)
    {
        int index = _cells[cell] & 1, row = _top + (cell / Columns * _stepY), coverage = _cells[cell] >> 1;
        if (_stepY == 1)
        {
            int full = Peak(index, _peak), next = cell + (way * Columns);
            coverage += next is >= 0 and < Columns * Rows ? _cells[next] >> 1 : 0;
            float covered = (float)coverage / (_look.HasSecond ? LeastFullOfTwo : full > LeastFull ? full : LeastFull);
            return row + 0.5f + (way * (covered - 0.5f));
        }

        Colour colour = index == 0 ? _look.First : _look.Second;
        int column = _left + (cell % Columns * _stepX),
            inside = colour.Likeness(frame, (row * RowBytes) + (2 * column));
        int outside = inside - 1 - (coverage * (Colour.Same - inside + coverage) / Colour.Same);
        return row + 0.5f + (way * colour.Reach(frame, column, row, 0, way, (_stepY + 1) >> 1, inside, outside));
    }

    private void FindMiddle(float halfWidthCells)
    {
        int[] masses = SumColumns();
        float reach = Scalar.Max(halfWidthCells, 0.5f * (_lastColumn - _firstColumn)) + 1;
        float centre = MeanShift.Centre(masses, 0.5f * (_firstColumn + _lastColumn), reach);
        _blob.Column = _left + 1 + (centre * _stepX);
        _blob.Width = MeanShift.Width(masses, centre, reach) * _stepX;
    }

    /// <summary>The greatest coverage of each column within the blob's rows: its outline as seen from above.</summary>
    private int[] SumColumns()
    {
        short[] cells = _cells;
        int[] masses = _columnMass;
        int least = _peak / 2;
        for (int column = 0, end = (_lastRow + 1) * Columns; column < Columns; column++)
        {
            int most = 0;
            for (int cell = (_firstRow * Columns) + column; cell < end; cell += Columns)
            {
                if (cells[cell] > most) most = cells[cell];
            }

            masses[column] = most > least ? most : 0;
        }

        return masses;
    }
}
