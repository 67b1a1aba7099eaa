using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Settings;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Obstacles;

/// <summary>
/// Ranges obstacles whose colour and height have been taught. A box's top lies several times as far from the horizon as
/// its foot, so it gives a good range even across the room, and on any floor.
/// </summary>
internal sealed class TaughtObstacleFinder(CameraModel camera)
{
    /// <summary>An obstacle colour with less chroma than this is taken as not taught.</summary>
    private const int VividChroma = 28;

    /// <summary>A pixel is on a box if its strongest channel has this much of the colour's, in 1/256.</summary>
    private const int Boxlike = 118;

    /// <summary>A top edge this near to the frame's may be beyond it.</summary>
    private const int TopmostRow = 2;

    /// <summary>The top is believed if the foot lies within this fraction and these pixels of where it then should.</summary>
    private const float FootTolerance = 0.25f, FootTolerancePx = 1.5f;

    private const int LeastAboveMm = 10;

    private readonly CameraModel _camera = camera;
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
        _least = _colour.IsVivid ? Colour.Neutral + ((strength < 0 ? -strength : strength) * Boxlike >> 8) : byte.MaxValue;
        int cameraMm = settings[Setting.CameraHeightMm], aboveMm = settings[Setting.ObstacleHeightMm] - cameraMm;
        _footPerTop = (float)cameraMm / (aboveMm > LeastAboveMm ? aboveMm : LeastAboveMm);
    }

    /// <param name="at">The place of a pair of pixels in the frame.</param>
    public bool HasColour(byte[] frame, int at) =>
        (frame[at + _channel] ^ _flip) > _least && _colour.Likeness(frame, at) > Boxlike;

    /// <summary>The row of the foot of what has the colour in a row above the horizon.</summary>
    public float FootOf(byte[] frame, int columnAt, int startRow, float horizonRow)
    {
        float foot = Edge(frame, columnAt, startRow, RowBytes), top = Edge(frame, columnAt, startRow, -RowBytes);
        float expected = (horizonRow - top) * _footPerTop, off = Scalar.Abs(foot - horizonRow - expected);
        return top >= TopmostRow && off < FootTolerancePx + (FootTolerance * expected) ? horizonRow + expected : foot;
    }

    /// <summary>The row where the colour ends, to a fraction of a pixel: in long strides, then halving them.</summary>
    /// <param name="way">The bytes from one row to the next, negative for up.</param>
    private float Edge(byte[] frame, int columnAt, int row, int way)
    {
        const int Halvings = 3;
        int flip = _flip, at = (row * RowBytes) + columnAt + _channel, next;
        int inside = (frame[at] ^ flip) - Colour.Neutral, level = Colour.Neutral + (2 * inside / 3), stride = way << Halvings;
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
