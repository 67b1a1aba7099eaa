using BioTrack.Core.Reporting;
using BioTrack.Core.Settings;
using static BioTrack.Core.Vision.FrameFormat;

namespace BioTrack.Core.Vision;

/// <summary>
/// Finds something of any colour that stands close ahead. Just below the horizon the floor is so foreshortened that it
/// changes from row to row. An upright face keeps one colour down those rows, and ends at a foot.
/// </summary>
internal sealed class StrangerFinder(Optics optics)
{
    private const int Columns = 11, SpacingPx = 8;

    /// <summary>The rows compared, below the horizon. The lowest sets the reach, about 0.7 m with the usual camera.</summary>
    private const int Top = 0, Middle = 3 * RowBytes, LowestRow = 6, Lowest = LowestRow * RowBytes;

    private const int Noise = 8, Alike = 185, Inside = 232, Outside = 140, Unlike = 105, FarthestFootPx = 40, NearFootPx = 14;

    private readonly Optics _optics = optics;
    private readonly Colour _colour = new();
    private float _footPxM;

    public void Configure(int[] settings) => _footPxM = _optics.FocalPx * settings[Setting.CameraHeightMm] * 0.001f;

    /// <summary>Reports the one nearest to straight ahead, leaving out the target and the boxes.</summary>
    public void Scan(byte[] frame, int[] values, float targetColumn, float targetReachPx)
    {
        int start = _optics.HorizonRow * RowBytes, tries = 0;
        for (int index = 0, offset = 0; index < Columns && tries < 2; offset += (++index & 1) == 0 ? -index * SpacingPx : index * SpacingPx)
        {
            int column = (Width / 2) + offset, at = start + (2 * column), middle = frame[at + Middle];
            if (frame[at + Lowest] - middle is > Noise or < -Noise || frame[at + Top] - middle is > Noise or < -Noise) continue;
            if (column - targetColumn < targetReachPx && targetColumn - column < targetReachPx) continue;
            tries++;
            if (Confirm(frame, column, at, values)) return;
        }
    }

    private bool Confirm(byte[] frame, int column, int at, int[] values)
    {
        Colour colour = _colour;
        int middle = at + Middle, horizon = _optics.HorizonRow;
        colour.SetPlain((frame[middle] + frame[at + Lowest]) >> 1, frame[(middle & ~3) + 1], frame[middle | 3]);
        if (colour.Likeness(frame, at + RowBytes) + colour.Likeness(frame, at + Lowest - RowBytes) < 2 * Alike) return false;
        float footPx = colour.Edge(frame, column, horizon + LowestRow, 4, Inside, Outside) - horizon;
        if (footPx > FarthestFootPx) return false;

        // It must stand out from the floor before it, and beside it unless it is so near as to fill the view.
        int below = at + ((int)(footPx + 1.5f) * RowBytes), beside = at + ((int)(footPx - 1.5f) * RowBytes), aside = 2 * (int)(1.8f * footPx);
        if (horizon + footPx + 2 >= Height || colour.Likeness(frame, below) > Unlike) return false;
        int left = 2 * column >= aside ? colour.Likeness(frame, beside - aside) : Colour.Same;
        int right = (2 * column) + aside < RowBytes ? colour.Likeness(frame, beside + aside) : Colour.Same;
        if (left > Unlike && right > Unlike && footPx < NearFootPx) return false;

        values[Field.StrangerColumn] = column;
        values[Field.StrangerDepth] = 1 + (int)(_footPxM * Field.BoxStepsPerMetre / footPx);
        return true;
    }
}
