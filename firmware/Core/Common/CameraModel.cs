using BioTrack.Core.Settings;

namespace BioTrack.Core.Common;

/// <summary>
/// The pinhole camera and the target's size, from the settings. Columns count from the frame's left edge and rows from
/// its top. A length in pixel metres, divided by a depth, is a length in the frame.
/// </summary>
internal sealed class CameraModel
{
    public const float MiddleColumn = FrameFormat.Width / 2;

    /// <summary>A toy's centre lies about this much of its mean width behind its near side.</summary>
    private const float RadiusFraction = 0.4f;

    private const int LeastColouredPercent = 10;

    public float FocalPx, HalfView;

    /// <summary>From the axle forward to the lens.</summary>
    public float AheadM;

    /// <summary>The horizon as it was calibrated, and the vertical focal length.</summary>
    public float CalibratedHorizonRow, RowFocalPx;

    /// <summary>How far the floor lies below the horizon.</summary>
    public float FloorPxM;

    /// <summary>The height and width of the target's coloured part, and how far below the horizon it ends.</summary>
    public float TargetHeightPxM, TargetWidthPxM, TargetBottomPxM;

    /// <summary>From the target's near side to its centre.</summary>
    public float TargetRadiusM;

    public void Configure(int[] settings)
    {
        HalfView = settings[Setting.FieldOfViewDeg] * Angle.Degree / 2;
        FocalPx = MiddleColumn * Angle.Cos(HalfView) / Angle.Sin(HalfView);
        RowFocalPx = FocalPx * settings[Setting.PixelAspectPercent] * 0.01f;
        AheadM = settings[Setting.CameraAheadMm] * 0.001f;
        CalibratedHorizonRow = settings[Setting.HorizonRow] + (settings[Setting.HorizonTrimPercent] * 0.01f);
        FloorPxM = RowFocalPx * settings[Setting.CameraHeightMm] * 0.001f;

        // A look that is learned from motion is that of the whole target.
        bool taught = settings[Setting.TargetColours] != 0;
        int bottom = taught ? settings[Setting.ColourBottomPercent] : 0;
        int coloured = (taught ? settings[Setting.ColourTopPercent] : 100) - bottom;
        float percentPxM = RowFocalPx * settings[Setting.TargetHeightMm] * 0.00001f;
        TargetHeightPxM = percentPxM * (coloured > LeastColouredPercent ? coloured : LeastColouredPercent);
        TargetBottomPxM = FloorPxM - (percentPxM * bottom);
        TargetWidthPxM = FocalPx * settings[Setting.TargetWidthMm] * 0.001f;
        TargetRadiusM = RadiusFraction * settings[Setting.TargetWidthMm] * 0.001f;
    }

    /// <summary>The column of a point ahead of the lens.</summary>
    public float ColumnOf(float aheadM, float leftM) => MiddleColumn - (FocalPx * leftM / aheadM);
}
