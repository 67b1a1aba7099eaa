using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Settings;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Obstacles;

/// <summary>
/// Finds something of any colour that stands close ahead. Just below the horizon the floor is so foreshortened that it
/// changes from row to row. An upright face keeps one colour down those rows, and ends at a foot.
/// </summary>
internal sealed class UnknownObstacleDetector(CameraModel camera)
{
    private const int Columns = 11, SpacingPx = 8, MostTries = 2;

    /// <summary>The lowest row compared, below the horizon. It sets the reach: 0.7 m with the usual camera.</summary>
    private const int LowestRow = 6;

    private const int Middle = LowestRow / 2 * RowBytes, Lowest = LowestRow * RowBytes;

    /// <summary>Smaller differences in luma are noise.</summary>
    private const int Noise = 8;

    /// <summary>Likenesses to the face's colour: its own, the least for a part of it, the most for the rest.</summary>
    private const int Inside = 232, Alike = 185, Outside = 140, Unlike = 105;

    /// <summary>What reaches lower than this is a plain floor.</summary>
    private const int LowestFootPx = 40;

    private readonly CameraModel _camera = camera;
    private readonly Colour _colour = new(), _boxColour = new();
    private float _footPxM;

    public void Configure(int[] settings)
    {
        _footPxM = _camera.FocalPx * settings[Setting.CameraHeightMm] * 0.001f;
        _boxColour.Set(settings[Setting.ObstacleY], settings[Setting.ObstacleU], settings[Setting.ObstacleV]);
    }

    /// <summary>Reports the one nearest to straight ahead, leaving out the boxes and the target's columns.</summary>
    public void Scan(byte[] frame, Measurements seen, float targetColumn, float targetReachPx)
    {
        int start = _camera.HorizonRow * RowBytes, column = Width / 2, tries = 0;
        for (int index = 0; index < Columns && tries < MostTries; index++)
        {
            // From the middle outward, to each side in turn.
            column += (index & 1) == 0 ? -index * SpacingPx : index * SpacingPx;
            int at = start + (2 * column), middle = frame[at + Middle];
            if (frame[at + Lowest] - middle is > Noise or < -Noise || frame[at] - middle is > Noise or < -Noise)
                continue;
            if (column - targetColumn < targetReachPx && targetColumn - column < targetReachPx) continue;
            if (_boxColour.Likeness(frame, at) > Colour.Same / 2) continue;
            tries++;
            float footPx = FootOf(frame, column, at);
            if (footPx == 0 || !StandsOut(frame, column, at, footPx)) continue;
            seen.StrangerColumn = column;
            int steps = 1 + (int)(_footPxM * Measurements.StepsPerMetre / footPx);
            seen.StrangerDepth = steps < byte.MaxValue ? steps : byte.MaxValue;
            return;
        }
    }

    /// <summary>How far below the horizon the face ends, or 0 if it is not one.</summary>
    private float FootOf(byte[] frame, int column, int at)
    {
        Colour colour = _colour;
        int middle = at + Middle, horizon = _camera.HorizonRow;
        colour.SetPlain((frame[middle] + frame[at + Lowest]) >> 1, frame[(middle & ~3) + 1], frame[middle | 3]);
        if (colour.Likeness(frame, at + RowBytes) + colour.Likeness(frame, at + Lowest - RowBytes) < 2 * Alike)
            return 0;
        float footPx = colour.Edge(frame, column, horizon + LowestRow, 4, Inside, Outside) - horizon;
        return footPx > LowestFootPx || horizon + footPx + 2 >= Height ? 0 : footPx;
    }

    /// <summary>Whether it differs from the floor before it, and from what is beside it on one side at least.</summary>
    private bool StandsOut(byte[] frame, int column, int at, float footPx)
    {
        Colour colour = _colour;
        if (colour.Likeness(frame, at + ((int)(footPx + 1.5f) * RowBytes)) > Unlike) return false;
        int down = (int)(footPx - 1.5f) * RowBytes, asidePx = (int)(1.8f * footPx);
        int left = column > asidePx ? asidePx : column;
        int right = column + asidePx < Width ? asidePx : Width - 1 - column;
        return EndsBy(frame, at - (2 * left), down) || EndsBy(frame, at + (2 * right), down);
    }

    /// <summary>An upright side shows at the horizon and low down alike. A patch of floor does not.</summary>
    private bool EndsBy(byte[] frame, int at, int down) =>
        _colour.Likeness(frame, at + down) <= Unlike && _colour.Likeness(frame, at) <= Outside;
}
