using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Settings;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Obstacles;

/// <summary>
/// Finds the boxes' colour along the horizon, and ranges it by the height of its top edge. A box also reaches down to
/// the floor at that range, which tells it from the same colour on a wall. Most pixels are judged by the one channel
/// in which the colour is strongest, and only a few by all of it.
/// </summary>
internal sealed class BoxDetector(CameraModel camera)
{
    private const int Samples = 2 * Measurements.Sectors, SamplePx = Width / Samples, RowsAboveHorizon = 3;
    private const int Boxlike = 118, Grey = 128;

    /// <summary>A top edge this near the frame's may be beyond it, and the foot gives the range instead.</summary>
    private const int TopmostRow = 2;

    /// <summary>Further off, a top and a foot that disagree are more likely a patch on a wall.</summary>
    private const float FarthestByFootM = 0.9f;

    private readonly CameraModel _camera = camera;
    private readonly Colour _colour = new();
    private float _topPxM, _footPxM;
    private int _channel, _flip, _least, _turn;

    public void Configure(int[] settings)
    {
        _colour.Set(settings[Setting.ObstacleY], settings[Setting.ObstacleU], settings[Setting.ObstacleV]);
        int u = _colour.U - Grey, v = _colour.V - Grey, strength = u * u > v * v ? u : v;
        _channel = u * u > v * v ? 1 : 3;

        // Flipping every bit reverses the order of bytes, so a box is always the greater. A drab colour is never found.
        _flip = strength < 0 ? 0xFF : 0;
        _least = _colour.Vivid ? Grey + ((strength < 0 ? -strength : strength) * Boxlike / Colour.Same) : byte.MaxValue;
        int aboveMm = settings[Setting.ObstacleHeightMm] - settings[Setting.CameraHeightMm];
        _topPxM = _camera.FocalPx * (aboveMm > 10 ? aboveMm : 10) * 0.001f;
        _footPxM = _camera.FocalPx * settings[Setting.CameraHeightMm] * 0.001f;
        _turn = 0;
    }

    /// <summary>Whether a place is beyond the frame or has the boxes' colour.</summary>
    public bool Hides(byte[] frame, float column, int row) =>
        column is < 0 or >= Width || _colour.Likeness(frame, (row * RowBytes) + (2 * (int)column)) > Boxlike;

    /// <summary>Writes the obstacle share and each sector's column and depth. Column 0 means not ranged.</summary>
    public void Scan(byte[] frame, Measurements seen)
    {
        int flip = _flip, least = _least, found = 0, count = 0;
        int at = ((_camera.HorizonRow - RowsAboveHorizon) * RowBytes) + SamplePx + _channel;
        for (int bit = 2; bit <= 1 << Samples; bit <<= 1, at += 2 * SamplePx)
        {
            if ((frame[at] ^ flip) <= least) continue;
            found |= bit;
            count++;
        }

        seen.ObstacleShare = ((count * 100) + Samples - 1) / Samples;

        // Four bits a sector: the sample before, its own two, and the one after. Beyond the frame counts as box.
        found |= 1 | (2 << Samples);
        _turn++;
        for (int sector = 0; sector < Measurements.Sectors; sector++, found >>= 2)
        {
            int around = found & 0b1111, column = (2 * SamplePx * sector) + (SamplePx / 2);
            if (around == 0b1111 && ((sector + _turn) & 1) != 0) continue;
            if ((around & 0b0010) == 0 || around == 0b0111) column += SamplePx;
            seen.BoxColumns[sector] = column;
            if ((around & 0b0110) != 0) seen.BoxRanges[sector] = DepthSteps(frame, 2 * column);
        }
    }

    private int DepthSteps(byte[] frame, int columnAt)
    {
        int horizon = _camera.HorizonRow, row = horizon - RowsAboveHorizon;
        int inside = _colour.Likeness(frame, (row * RowBytes) + columnAt);
        if (inside <= Boxlike) return 0;
        float top = Edge(frame, columnAt, row, -RowBytes), depthM = _topPxM / (horizon - top);
        int nearFoot = horizon + (int)((0.8f * _footPxM / depthM) - 0.5f);
        if (top < TopmostRow || nearFoot >= Height
            || _colour.Likeness(frame, (nearFoot * RowBytes) + columnAt) <= inside / 2)
        {
            // Too near to show its top, or under a background of the same colour, or with something before its foot.
            float foot = Edge(frame, columnAt, row, RowBytes) - horizon;
            if (foot * FarthestByFootM < _footPxM) return 0;
            depthM = _footPxM / foot;
        }

        int steps = (int)((depthM * Measurements.StepsPerMetre) + 0.5f);
        return steps < 1 ? 1 : steps > byte.MaxValue ? byte.MaxValue : steps;
    }

    /// <summary>The row where the box ends, to a fraction of a pixel: in long strides, then halving them.</summary>
    /// <param name="way">The bytes from one row to the next, negative for up.</param>
    private float Edge(byte[] frame, int columnAt, int row, int way)
    {
        int flip = _flip, at = (row * RowBytes) + columnAt + _channel, next;
        int inside = (frame[at] ^ flip) - Grey, level = Grey + (inside >> 1), stride = 8 * way;
        while ((next = at + stride) is >= 0 and < Bytes && (frame[next] ^ flip) > level) at = next;
        for (int halving = 0; halving < 3; halving++)
        {
            if ((next = at + (stride >>= 1)) is >= 0 and < Bytes && (frame[next] ^ flip) > level) at = next;
        }

        next = at + way is >= 0 and < Bytes ? (frame[at + way] ^ flip) - Grey : 0;
        float covered = (float)((frame[at] ^ flip) - Grey + (next > 0 ? next : 0)) / inside;
        return (at / RowBytes) + (way > 0 ? covered : 1 - covered);
    }
}
