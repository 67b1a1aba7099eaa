using BioTrack.Core.Settings;

namespace BioTrack.Core.Common;

/// <summary>Between pixels and the floor, for a level pinhole camera. Columns count from the left edge.</summary>
internal sealed class CameraModel
{
    public const float Middle = FrameFormat.Width / 2;

    public float FocalPx, HalfView;
    public int HorizonRow;

    /// <summary>The target's height in pixels times its depth in metres.</summary>
    public float TargetPxM;

    /// <summary>The share of the target's height that is below the horizon, and its width over its height.</summary>
    public float FootShare, Aspect;

    /// <summary>From the target's face to its centre.</summary>
    public float TargetRadiusM;

    public void Configure(int[] settings)
    {
        HalfView = settings[Setting.FieldOfViewDeg] * Angle.Degree / 2;
        FocalPx = Middle * Angle.Cos(HalfView) / Angle.Sin(HalfView);
        HorizonRow = settings[Setting.HorizonRow];
        float heightMm = settings[Setting.TargetHeightMm];
        TargetPxM = FocalPx * heightMm * 0.001f;
        FootShare = Scalar.Min(settings[Setting.CameraHeightMm] / heightMm, 0.95f);
        Aspect = settings[Setting.TargetWidthMm] / heightMm;
        TargetRadiusM = settings[Setting.TargetWidthMm] * 0.0004f;
    }

    public float BearingOf(float column) => Angle.Of(FocalPx, Middle - column);

    /// <summary>The column of a point ahead of the camera.</summary>
    public float ColumnOf(float aheadM, float leftM) => Middle - (FocalPx * leftM / aheadM);
}
