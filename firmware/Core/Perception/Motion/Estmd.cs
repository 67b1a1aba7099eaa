using System;
using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;
using static BioTrack.Core.Perception.Motion.Lanes;

namespace BioTrack.Core.Perception.Motion;

/// <summary>
/// James 2019's elementary small target motion detector, on a band of cells along the horizon. A cell is 2 × 2 pixels,
/// and a word holds one column of four cells (see <see cref="Lanes"/>). The cells stay fixed to the world while the
/// robot turns on the spot. It answers to dark and to light targets in the two middle rows.
/// </summary>
internal sealed class Estmd
{
    public const int Columns = (Width / 2) - 1;

    /// <summary>The band begins this many rows above the horizon and is eight rows high.</summary>
    public const int RowsAboveHorizon = 3;

    /// <summary>The turn is compensated in steps of an eighth of a pixel.</summary>
    public const int StepsPerPixel = 8;

    private const int StepsPerCell = 2 * StepsPerPixel;

    /// <summary>Empty columns on both sides spare the neighbour sums a test for the edge.</summary>
    private const int Margin = 2;

    /// <summary>From this interval on each filter takes a double step, which keeps its time constant.</summary>
    private const int SlowFrameMs = 150;

    private const ulong NoChange = 1024 * Wide;
    private const ulong NoChangeBeyondBand = 1024 | (1024UL << (3 * WideBits));

    /// <summary>The response of each column, from the left.</summary>
    public readonly int[] Responses = new int[Columns];

    private readonly ulong[] _slow = new ulong[Columns], _adapted = new ulong[Columns];
    private readonly ulong[] _delayed = new ulong[Columns + Margin];
    private readonly ulong[] _signal = new ulong[Columns + Margin];
    private int _offsetSteps;

    public void Reset()
    {
        Slide(Columns);
        _offsetSteps = 0;
    }

    /// <summary>The middle of a column of cells, in pixels from the frame's left edge.</summary>
    public float CentreOf(int column) => (2 * column) + 1 + ((float)_offsetSteps / StepsPerPixel);

    /// <param name="slideSteps">How far the robot's turn has moved the picture right since the last call.</param>
    public void See(byte[] frame, int horizonRow, int slideSteps, int elapsedMs)
    {
        int rate = elapsedMs < SlowFrameMs ? 1 : 2;
        int offset = _offsetSteps + slideSteps, cells = offset >> 4;
        _offsetSteps = offset - (cells * StepsPerCell);
        if (cells != 0) Slide(cells);
        BandPass(frame, (horizonRow - RowsAboveHorizon) * RowBytes, (ulong)rate);
        RectifyAndAdapt((ulong)rate);
        InhibitAndCorrelate(rate);
    }

    /// <summary>Each cell's brightness less its recent mean. The exposure is the low-pass half of the filter.</summary>
    private void BandPass(byte[] frame, int start, ulong rate)
    {
        ulong[] slow = _slow, change = _signal;
        int at = start + (2 * (_offsetSteps / StepsPerPixel));
        ulong rightWeight = (ulong)(_offsetSteps % StepsPerPixel), leftWeight = StepsPerPixel - rightWeight;
        ulong left = Strip(frame, at);
        for (int column = 0; column < Columns; column++)
        {
            // Strip, written out for the cell's two further columns of pixels: the calls would add much to the stage.
            at += 4;
            ulong middle = (uint)(frame[at - 2] + frame[at + (RowBytes - 2)]
                    + ((frame[at + ((2 * RowBytes) - 2)] + frame[at + ((3 * RowBytes) - 2)]) << WideBits))
                | ((ulong)(uint)(frame[at + ((4 * RowBytes) - 2)] + frame[at + ((5 * RowBytes) - 2)]
                    + ((frame[at + ((6 * RowBytes) - 2)] + frame[at + ((7 * RowBytes) - 2)]) << WideBits))
                        << (2 * WideBits));
            ulong right = (uint)(frame[at] + frame[at + RowBytes]
                    + ((frame[at + (2 * RowBytes)] + frame[at + (3 * RowBytes)]) << WideBits))
                | ((ulong)(uint)(frame[at + (4 * RowBytes)] + frame[at + (5 * RowBytes)]
                    + ((frame[at + (6 * RowBytes)] + frame[at + (7 * RowBytes)]) << WideBits))
                        << (2 * WideBits));
            ulong cell = middle + ((((left * leftWeight) + (right * rightWeight)) >> 3) & (0x1FFF * Wide));
            ulong mean = slow[column];
            left = right;
            if (mean == 0) mean = cell;
            change[column] = cell + NoChange - mean;
            slow[column] = (((rate * cell) + ((8 - rate) * mean) + (4 * Wide)) >> 3) & (0x1FFF * Wide);
        }

        change[Columns] = NoChange;
    }

    /// <summary>One column of the band's pixels, each lane the sum of two rows.</summary>
    private static ulong Strip(byte[] frame, int at)
    {
        ulong strip = 0;
        for (int row = 6; row >= 0; row -= 2)
            strip = (strip << WideBits) | (uint)(frame[at + (row * RowBytes)] + frame[at + ((row + 1) * RowBytes)]);
        return strip;
    }

    /// <summary>
    /// Centre less surround; the split into ON (low byte) and OFF (high byte), each held to 63; and adaptation, which
    /// passes only what exceeds a channel's recent level. Adaptation has one rate where James has two, one rising and
    /// one falling, because both of those time constants fall within about a frame.
    /// </summary>
    private void RectifyAndAdapt(ulong rate)
    {
        ulong[] signal = _signal, adapted = _adapted;
        ulong centre = signal[0], leftSum = 3 * NoChange;
        ulong centreSum = centre + (centre << WideBits) + (centre >> WideBits) + NoChangeBeyondBand;
        for (int column = 0; column < Columns; column++)
        {
            ulong right = signal[column + 1];
            ulong rightSum = right + (right << WideBits) + (right >> WideBits) + NoChangeBeyondBand;
            ulong contrast = (9 * centre) + WideFlags - leftSum - centreSum - rightSum;
            leftSum = centreSum;
            centreSum = rightSum;
            centre = right;

            ulong flags = ~contrast & WideFlags, darker = flags - (flags >> 15);
            ulong size = ((contrast ^ darker) >> 5) & (0x3FF * Wide);
            flags = (size + ((0x8000 - 64) * Wide)) & WideFlags;
            size = (size | (flags - (flags >> 15))) & (63 * Wide);
            ulong channels = size + ((size & darker) * 255);

            ulong level = adapted[column], excess = (channels | NarrowFlags) - level;
            flags = excess & NarrowFlags;
            signal[column] = excess & (flags - (flags >> 7));
            adapted[column] = ((((4 - rate) * level) + (rate * channels)) >> 2) & (63 * Narrow);
        }

        signal[Columns] = 0;
    }

    /// <summary>
    /// Cells two away inhibit, which favours what is small. Then each channel is multiplied by the delayed opposite
    /// one: a dark target is an OFF edge followed by an ON edge. At ten frames a second the edges seldom fall in one
    /// cell in time, so the delayed signal is pooled over three columns.
    /// </summary>
    private void InhibitAndCorrelate(int rate)
    {
        ulong[] signal = _signal, delayed = _delayed;
        int[] responses = Responses;
        ulong twoLeft = 0, oneLeft = 0, leftDelayed = 0, centreDelayed = delayed[0];
        for (int column = 0; column < Columns; column++)
        {
            ulong centre = signal[column];

            // The vertical cell counts double, because only one of the two rows two away lies in the band.
            ulong ring = twoLeft + signal[column + 2] + (2 * ((centre << (2 * WideBits)) | (centre >> (2 * WideBits))));
            twoLeft = oneLeft;
            oneLeft = centre;
            ulong excess = (centre | NarrowFlags) - ((ring >> 2) & (63 * Narrow)), flags = excess & NarrowFlags;
            excess &= flags - (flags >> 7);

            // The middle rows as wide lanes ON 1, ON 2, OFF 2, OFF 1: reversed, each meets its opposite.
            ulong now = ((excess >> 16) & 0x00FF_00FF) | ((excess >> 8) & (0xFFUL << 32))
                | ((excess << 24) & (0xFFUL << 48));
            ulong rightDelayed = delayed[column + 1];
            responses[column] = (int)((now * (leftDelayed + centreDelayed + rightDelayed)) >> (3 * WideBits));
            delayed[column] = now + ((centreDelayed >> rate) & (0xFF * Wide));
            leftDelayed = centreDelayed;
            centreDelayed = rightDelayed;
        }
    }

    private void Slide(int cells)
    {
        Slide(_slow, cells);
        Slide(_adapted, cells);
        Slide(_delayed, cells);
    }

    /// <summary>Moves a state to the right. The columns that come into view start empty.</summary>
    private static void Slide(ulong[] state, int cells)
    {
        int by = cells < 0 ? -cells : cells;
        if (by < Columns) Array.Copy(state, cells < 0 ? by : 0, state, cells < 0 ? 0 : by, Columns - by);
        else by = Columns;
        Array.Clear(state, cells < 0 ? Columns - by : 0, by);
    }
}
