using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Settings;
using static BioTrack.Core.Common.FrameFormat;
using static BioTrack.Core.Perception.Obstacles.ObstacleScanner;

namespace BioTrack.Core.Perception.Obstacles;

/// <summary>
/// Ranges obstacles whose colour and height have been taught. A box's top lies several times as far from the horizon as
/// its foot, so it gives a good range even across the room, and on any floor.
/// </summary>
internal sealed class TaughtObstacleFinder
{
    /// <summary>An obstacle colour with less chroma than this is taken as not taught.</summary>
    private const int VividChroma = 28;

    /// <summary>A pixel is on a box if it has this much of the colour, in 1/256.</summary>
    private const int Boxlike = 118;

    /// <summary>Within this many pixels below the horizon, the top measures a box better than its foot.</summary>
    private const float FarFootPx = 7;

    /// <summary>
    /// The top is believed if the foot lies within this fraction and these pixels of where it then should.
    /// </summary>
    private const float FootTolerance = 0.25f, FootTolerancePx = 1.5f;

    /// <summary>
    /// About this many columns are ranged a frame. Each costs as much as so many of the floor's comparisons.
    /// </summary>
    private const int UsualColumns = 6, WorkPerColumn = 4;

    private const int LeastAboveMm = 10;

    private readonly Colour _colour = new();
    private float _footPerTop;
    private int _channel, _flip, _least;

    public void Configure(int[] settings)
    {
        _colour.Set(settings[Setting.ObstacleY], settings[Setting.ObstacleU], settings[Setting.ObstacleV], VividChroma);
        int u = _colour.U - Colour.Neutral, v = _colour.V - Colour.Neutral, strength = u * u > v * v ? u : v;
        _channel = u * u > v * v ? 1 : 3;

        // Flipping every bit reverses the order of bytes, so a box is always the greater.
        _flip = strength < 0 ? 0xFF : 0;
        _least =
            _colour.IsVivid ? Colour.Neutral + ((strength < 0 ? -strength : strength) * Boxlike >> 8) : byte.MaxValue;
        int cameraMm = settings[Setting.CameraHeightMm], aboveMm = settings[Setting.ObstacleHeightMm] - cameraMm;
        _footPerTop = (float)cameraMm / (aboveMm > LeastAboveMm ? aboveMm : LeastAboveMm);
    }

    /// <summary>
    /// A bit for each column that has the colour in a row. Only the first of a run is checked for its hue.
    /// </summary>
    public int FindColumns(byte[] frame, int row)
    {
        int flip = _flip, least = _least, found = 0, channel = _channel;
        for (int bit = 1, at = (row * RowBytes) + channel; bit < 1 << Columns; bit <<= 1, at += 2 * ColumnPx)
        {
            if ((frame[at] ^ flip) > least
                && ((found & (bit >> 1)) != 0 || _colour.Likeness(frame, at - channel) > Boxlike))
                found |= bit;
        }

        return found;
    }

    /// <summary>Writes the feet of both ends of each run, and of some columns between. Returns the work done.</summary>
    public int Range(byte[] frame, int columns, int row, VisionPrior prior, float[] feet)
    {
        int stride = 1 + (Bits.Count(columns) / UsualColumns), work = 0;
        for (int column = 0, last = -1; columns != 0; column++, columns >>= 1)
        {
            if ((columns & 1) == 0) last = -1;
            if ((columns & 1) == 0 || (last >= 0 && column - last < stride && (columns & 2) != 0)) continue;
            if (work >= 2 * UsualColumns * WorkPerColumn) break;
            float horizon = prior.HorizonRow + (prior.HorizonSlope * ((column * ColumnPx) - CameraModel.MiddleColumn));
            float foot = feet[column] = FootOf(frame, 2 * ColumnPx * column, row, horizon);
            for (int between = last + 1; last >= 0 && between < column; between++)
                feet[between] = feet[last] + ((foot - feet[last]) * (between - last) / (column - last));
            work += WorkPerColumn;
            last = column;
        }

        return work;
    }

    private float FootOf(byte[] frame, int columnAt, int row, float horizonRow)
    {
        float foot = Edge(frame, columnAt, row, RowBytes);
        if (foot > horizonRow + FarFootPx) return foot;
        float expected = (horizonRow - Edge(frame, columnAt, row, -RowBytes)) * _footPerTop;
        return Scalar.Abs(foot - horizonRow - expected) < FootTolerancePx + (FootTolerance * expected)
            ? horizonRow + expected
            : foot;
    }

    /// <summary>The row where the colour ends, to a fraction of a pixel: in long strides, then halving them.</summary>
    /// <param name="way">The bytes from one row to the next, negative for up.</param>
    private float Edge(byte[] frame, int columnAt, int row, int way)
    {
        const int Halvings = 3;
        int flip = _flip, at = (row * RowBytes) + columnAt + _channel, next;
        int inside = (frame[at] ^ flip) - Colour.Neutral, level = Colour.Neutral + (2 * inside / 3),
            stride = way << Halvings;
        while ((next = at + stride) is >= 0 and < Bytes && (frame[next] ^ flip) > level) at = next;
        for (int halving = 0; halving < Halvings; halving++)
        {
            if ((next = at + (stride >>= 1)) is >= 0 and < Bytes && (frame[next] ^ flip) > level) at = next;
        }

        next = at + way is >= 0 and < Bytes ? (frame[at + way] ^ flip) - Colour.Neutral : 0;
        float covered = (float)((frame[at] ^ flip) - Colour.Neutral + (next > 0 ? next : 0)) / inside;
        return (at / RowBytes) + (way > 0 ? covered : 1 - covered);
    }
}
