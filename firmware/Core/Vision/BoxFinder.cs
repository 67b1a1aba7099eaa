using BioTrack.Core.Reporting;
using BioTrack.Core.Settings;
using static BioTrack.Core.Vision.FrameFormat;

namespace BioTrack.Core.Vision;

/// <summary>
/// Finds the boxes' colour along the horizon, and ranges it in each sector by the height of its top edge. A box also
/// reaches down to the floor at that range, which tells it from the same colour on a wall.
/// </summary>
internal sealed class BoxFinder(Optics optics)
{
    private const int SectorPx = Width / Field.Sectors;
    private const int Boxlike = 118;

    /// <summary>A top edge this near the frame's may be beyond it, and the foot gives the range instead.</summary>
    private const float TopmostRow = 1.5f;

    /// <summary>Further off, a top and a foot that disagree are more likely a patch on a wall.</summary>
    private const float FarthestByFootM = 0.9f;

    private readonly Optics _optics = optics;
    private readonly Colour _colour = new();
    private readonly int[] _likeness = new int[(2 * Field.Sectors) + 2];
    private float _topPxM, _footPxM;

    /// <summary>Whether a pixel has the boxes' colour.</summary>
    public bool Covers(byte[] frame, int column, int row) =>
        column is >= 0 and < Width && _colour.Likeness(frame, (row * RowBytes) + (2 * column)) > Boxlike;

    public void Configure(int[] settings)
    {
        _colour.Set(settings[Setting.ObstacleY], settings[Setting.ObstacleU], settings[Setting.ObstacleV]);
        int aboveMm = settings[Setting.ObstacleHeightMm] - settings[Setting.CameraHeightMm];
        _topPxM = _optics.FocalPx * (aboveMm > 10 ? aboveMm : 10) * 0.001f;
        _footPxM = _optics.FocalPx * settings[Setting.CameraHeightMm] * 0.001f;
    }

    /// <summary>Writes the obstacle share and each sector's column and depth. A sector that is not ranged has column 0.</summary>
    /// <param name="turn">Counts the frames. The inner sectors of a box take turns.</param>
    public void Scan(byte[] frame, int[] values, int turn)
    {
        Colour colour = _colour;
        int[] likeness = _likeness;
        int row = _optics.HorizonRow - 3, count = 0;
        for (int sample = 1, at = (row * RowBytes) + (SectorPx / 2); sample <= 2 * Field.Sectors; sample++, at += SectorPx)
        {
            if ((likeness[sample] = colour.Likeness(frame, at)) > Boxlike) count++;
        }

        values[Field.ObstacleShare] = count * 100 / (2 * Field.Sectors);
        for (int sector = 0; sector < Field.Sectors; sector++)
        {
            int left = (2 * sector) + 1;
            bool hasLeft = likeness[left] > Boxlike, hasRight = likeness[left + 1] > Boxlike;
            bool openLeft = sector > 0 && likeness[left - 1] <= Boxlike;
            bool openRight = sector < Field.Sectors - 1 && likeness[left + 2] <= Boxlike;
            if (hasLeft && hasRight && !openLeft && !openRight && ((sector + turn) & 1) != 0) continue;

            int sample = hasLeft && (openLeft || !hasRight || !openRight) ? left : left + 1;
            int column = values[Field.BoxColumns + sector] = (sample * (SectorPx / 2)) - (SectorPx / 4);
            if (hasLeft || hasRight) values[Field.BoxRanges + sector] = DepthSteps(frame, column, row, likeness[sample]);
        }
    }

    private int DepthSteps(byte[] frame, int column, int row, int inside)
    {
        int horizon = _optics.HorizonRow;
        float top = _colour.Edge(frame, column, row, -8, inside, 0), depthM = _topPxM / (horizon - top);
        int nearFoot = horizon + (int)((0.8f * _footPxM / depthM) - 0.5f);
        if (nearFoot >= Height) nearFoot = Height - 1;
        if (top < TopmostRow || _colour.Likeness(frame, (nearFoot * RowBytes) + (2 * column)) <= inside / 2)
        {
            // Too near to show its top, or under a background of the same colour, or with something before its foot.
            float foot = _colour.Edge(frame, column, row, 8, inside, 0) - horizon;
            if (foot * FarthestByFootM < _footPxM) return 0;
            depthM = _footPxM / foot;
        }

        int steps = (int)((depthM * Field.BoxStepsPerMetre) + 0.5f);
        return steps < 1 ? 1 : steps > byte.MaxValue ? byte.MaxValue : steps;
    }
}
