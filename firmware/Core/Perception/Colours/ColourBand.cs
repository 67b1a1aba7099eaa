using System;
using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Colours;

/// <summary>
/// The coarse search across the whole view. Whatever stands on the floor shows in a few rows about the horizon. The
/// band reads them four pixels to a word, and stops only where the picture changes toward the colour sought.
/// </summary>
internal sealed class ColourBand
{
    public const int Pairs = Width / 2;

    /// <summary>Enough rows for a calibrated horizon, and for one that may be some degrees off.</summary>
    public const int FewRows = 5, ManyRows = 10;

    /// <summary>Each stop costs as much as four words, so a cluttered view is not searched to its end.</summary>
    private const int MostStops = 18;

    /// <summary>
    /// The least step in chroma, three times the noise; and for luma, in which a room varies far more.
    /// </summary>
    private const int LeastChromaStep = 13, LeastLumaStep = 24;

    /// <summary>A cluttered frame raises the least step by this much, and a quiet one lowers it by one.</summary>
    private const int ClutterStep = 3, MostClutter = 24;

    /// <summary>A pixel with less likeness than this has another hue.</summary>
    private const int LeastLikeness = 28;

    /// <summary>The length of the weights with which a pair of pixels is projected on the colour.</summary>
    private const int Unit = 16;

    private const long EvenBytes = 0x00FF_00FF_00FF_00FF, BothPairs = 0x0001_0000_0001_0000;
    private const long FirstPairFlag = 0x8000_0000, Flags = FirstPairFlag | long.MinValue;

    /// <summary>Keeps the unused lanes from borrowing from the used ones.</summary>
    private const long Guards = 0x0000_4000_0000_4000;

    /// <summary>The score of each pair's best stop, or 0.</summary>
    public readonly int[] Scores = new int[Pairs];

    /// <summary>The row of that stop.</summary>
    public readonly byte[] Rows = new byte[Pairs];

    /// <summary>
    /// From the horizon, the likeliest first: a far, a near and a middling target, then a wrong horizon.
    /// </summary>
    private readonly short[] _offsets = [1, 0, 3, 8, -1, 2, -2, 4, -4, 6, 13, -3, 5, -5];

    private int _clutter, _stops, _scans;

    public void Reset() => _clutter = _scans = 0;

    /// <summary>False if nothing in the band has the colour.</summary>
    public bool Scan(byte[] frame, Colour colour, int horizonRow, int rows, int turnShift)
    {
        // A vivid colour is sought along its chroma, and a drab one as darker or lighter than what is beside it.
        int u = colour.U - Colour.Neutral, v = colour.V - Colour.Neutral;
        bool vivid = colour.IsVivid;
        int length = vivid ? 1 + (int)Scalar.Length(u, v) : 0,
            lumaWeight = (colour.Y < Colour.Neutral ? -Unit : Unit) / 2;
        long weights = vivid ? (Unit * v / length) + ((long)(Unit * u / length) << 16) : lumaWeight * 0x1_0001L;
        int least = _clutter + (vivid ? LeastChromaStep + (length >> 5) : LeastLumaStep);
        long bias = Guards + ((0x8000 - (Unit * least)) * BothPairs);

        Array.Clear(Scores, 0, Pairs);
        _stops = 0;

        // The less likely rows take turns. Two colours alternate, so a turn lasts until both have had it.
        int always = rows > FewRows ? 2 * rows / 3 : (rows + 1) / 2,
            first = ((_scans = (_scans + 1) & 0xFFF) >> turnShift) * (rows - always);
        bool found = false;
        for (int index = 0; index < rows && _stops < MostStops; index++)
        {
            int row = horizonRow + _offsets[index < always
                ? index
                : always + ((first + index) % ((rows > FewRows ? _offsets.Length : ManyRows - 2) - always))];
            found |= ScanRow(frame, colour, row, vivid ? 8 : 0, weights, bias);
        }

        if (_stops >= MostStops) _clutter += _clutter < MostClutter ? ClutterStep : 0;
        else if (_clutter > 0) _clutter--;
        return found;
    }

    /// <summary>
    /// A word holds two pairs. One multiplication projects both on the colour, into its second and fourth 16-bit lanes.
    /// The bias sets a lane's top bit where it has risen enough over the pixels eight to the left.
    /// </summary>
    private bool ScanRow(byte[] frame, Colour colour, int row, int shift, long weights, long bias)
    {
        // Beyond the frame counts as grey, so that a target at its left edge shows too.
        long before = Colour.Neutral * 0x0001_0001_0001_0001 * weights, last = before, now;
        bool found = false;
        for (int start = row * RowBytes, at = start, end = at + RowBytes; at < end; at += 8)
        {
            before = (now = ((BitConverter.ToInt64(frame, at) >> shift) & EvenBytes) * weights) - before + bias;
            if ((before & Flags) != 0 && _stops++ < MostStops)
                found |= Note(frame, colour, row, (at - start) >> 2, before);
            before = last;
            last = now;
        }

        return found;
    }

    /// <summary>Scores the pair that rose more by its own likeness, which a mere change of background lacks.</summary>
    private bool Note(byte[] frame, Colour colour, int row, int pair, long rises)
    {
        int first = (int)((rises >> 16) & 0xFFFF), second = (int)((rises >> 48) & 0xFFFF);
        if (second > first) pair++;
        int likeness = colour.Likeness(frame, (row * RowBytes) + (4 * pair));
        if (likeness < LeastLikeness || likeness <= Scores[pair]) return false;
        Scores[pair] = likeness;
        Rows[pair] = (byte)row;
        return true;
    }
}
