using BioTrack.Core.Common;

namespace BioTrack.Core.Estimation.Pose;

/// <summary>
/// A Kalman filter on the horizon's row and slope, which are the camera's pitch and roll. The target measures it: its
/// height in the frame says how far below the horizon it must end.
/// </summary>
internal sealed class HorizonFilter(CameraModel camera)
{
    /// <summary>
    /// At the start the camera may have been knocked, or never calibrated: about 2° of pitch, 1° of roll.
    /// </summary>
    private const float FirstRowVariance = 4, FirstSlopeVariance = 0.0004f;

    /// <summary>While nothing measures it, the variance grows up to this, and the search widens with it.</summary>
    private const float MostRowVariance = 12;

    /// <summary>
    /// What the row's variance gains in a second. A knock in mid-chase is then followed within a few frames.
    /// </summary>
    private const float RowProcessNoise = 0.2f;

    /// <summary>No more than 5° of roll is believed, and the rows that vision reads must stay in the frame.</summary>
    private const float SteepestSlope = 0.09f, TopmostRow = 20, LowestRow = 70;

    /// <summary>An innovation counts up to this many sigmas, so that one wrong blob cannot throw the filter.</summary>
    private const float MostSigmas = 2.5f;

    /// <summary>From this many rows off its calibration, the user is warned.</summary>
    private const float WarningRows = 2.5f;

    private readonly CameraModel _camera = camera;

    /// <summary>The row is held as an offset from the calibration, so that a new one takes effect at once.</summary>
    private float _offset, _slope, _rowVariance, _covariance, _slopeVariance;

    private float _keptOffset, _keptSlope, _keptVariance;

    public float Row => Scalar.Clamp(_camera.CalibratedHorizonRow + _offset, TopmostRow, LowestRow);

    public float Slope => _slope;

    public float RowVariance => _rowVariance;

    public bool IsFarFromCalibration => _offset is > WarningRows or < -WarningRows;

    public void Reset()
    {
        _offset = _slope = _covariance = 0;
        _rowVariance = FirstRowVariance;
        _slopeVariance = FirstSlopeVariance;
        Keep();
    }

    public void Predict(float seconds)
    {
        if (_rowVariance < MostRowVariance) _rowVariance += RowProcessNoise * seconds;
        if (_keptVariance < MostRowVariance) _keptVariance += RowProcessNoise * seconds;
    }

    /// <summary>Takes a measurement of the horizon's row in one column.</summary>
    public void Update(float column, float row, float variance)
    {
        float across = column - CameraModel.MiddleColumn, innovation = row - Row - (_slope * across);
        float rowGain = _rowVariance + (across * _covariance), slopeGain = _covariance + (across * _slopeVariance);
        float total = Scalar.Max(rowGain + (across * slopeGain), 0) + variance;
        total = Scalar.Max(total, innovation * innovation / (MostSigmas * MostSigmas));
        _offset += rowGain * innovation / total;
        _slope = Scalar.Clamp(_slope + (slopeGain * innovation / total), -SteepestSlope, SteepestSlope);
        _rowVariance -= rowGain * rowGain / total;
        _covariance -= rowGain * slopeGain / total;
        _slopeVariance -= slopeGain * slopeGain / total;
    }

    /// <summary>Marks the present estimate as one that came from the true target.</summary>
    public void Keep()
    {
        _keptOffset = _offset;
        _keptSlope = _slope;
        _keptVariance = _rowVariance;
    }

    /// <summary>Undoes what was learned since then, from a thing that may have been a patch on a wall.</summary>
    public void Revert()
    {
        _offset = _keptOffset;
        _slope = _keptSlope;
        _rowVariance = _keptVariance;
        _covariance = 0;
    }
}
