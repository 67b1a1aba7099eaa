using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Baselines;

/// <summary>
/// The camera and the target's size as a rival knows them: from the settings that the firmware is given.
/// </summary>
internal sealed class RivalView
{
    private const float Centre = FrameFormat.Width / 2;

    // These rows hold some of the target at any range, unless it is lower than the lens.
    private const int RowsAbove = 1, RowsBelow = 11, RowsBelowIfLow = 30;

    // A taught horizon may have been knocked, and rolls and rocks with the robot.
    private const int TaughtSlackRows = 5;

    private readonly float _focalPx, _rowFocalPx, _lensM, _widthM, _heightM;
    private readonly int _slackRows;

    public RivalView(Scenario scenario)
    {
        int[] values = scenario.NewSettings().Values;
        _focalPx = Centre / MathF.Tan(float.DegreesToRadians(values[Setting.FieldOfViewDeg]) / 2);
        _rowFocalPx = _focalPx * values[Setting.PixelAspectPercent] / 100;
        (_lensM, _widthM) = (values[Setting.CameraHeightMm] / 1000f, values[Setting.TargetWidthMm] / 1000f);
        _heightM = values[Setting.TargetHeightMm] / 1000f;
        (HorizonRow, _slackRows) = (values[Setting.HorizonRow], scenario.BringUp.Teach ? TaughtSlackRows : 0);
        bool isLow = _heightM < _lensM;
        int lastRow = HorizonRow + (isLow ? RowsBelowIfLow : RowsBelow) + _slackRows;
        Rows = Math.Max(0, HorizonRow - RowsAbove - _slackRows)..Math.Min(FrameFormat.Height, lastRow);
    }

    public int HorizonRow { get; }

    /// <summary>Where the target may show.</summary>
    public Range Rows { get; }

    public float HalfAngle => MathF.Atan(Centre / _focalPx);

    /// <summary>Radians to the left, of a place in pixels from the frame's left edge.</summary>
    public float BearingOf(float x) => MathF.Atan((Centre - x) / _focalPx);

    public float ColumnOf(float bearing) => Centre - (_focalPx * MathF.Tan(bearing));

    /// <summary>From its width, which does not depend on the horizon.</summary>
    public float RangeOf(Patch patch) => _widthM * _focalPx / patch.Width;

    /// <summary>The target's width and height in pixels, if it stands this far below the horizon.</summary>
    public Vector2 SizeAt(float footRows) =>
        new Vector2(_widthM * _focalPx / _rowFocalPx, _heightM) * (footRows / _lensM);

    /// <summary>
    /// False for a stretch of wall or floor: it is far wider than the target could be with its foot there.
    /// </summary>
    public bool CouldBeTarget(Patch patch)
    {
        const float Widest = 2, BlurPx = 6;
        float widthPx = SizeAt(patch.Bottom - HorizonRow + _slackRows).X;
        return patch.Bottom == Rows.End.Value || patch.Width <= (Widest * widthPx) + BlurPx;
    }
}
