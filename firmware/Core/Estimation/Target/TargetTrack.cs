using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Target;

/// <summary>
/// The target's place and velocity on the floor, at the time of the frame. One filter holds its bearing and one its
/// range. Between frames the target moves in a straight line, and both are worked out anew from the new viewpoint.
/// </summary>
internal sealed class TargetTrack(RobotSettings settings, CameraModel camera, CameraPose pose)
{
    /// <summary>A straight line is a poor guess for longer than this.</summary>
    public const int ExtrapolateMs = 1500;

    /// <summary>The variance that wheel slip adds to the bearing's rate in a second, in (rad/s)².</summary>
    private const float SlipProcessNoise = 0.003f;

    /// <summary>A sighting belongs to the track within four sigmas. This is the square.</summary>
    private const float Gate = 16;

    /// <summary>The estimated speed is held to this multiple of the usual one, since range is noisy.</summary>
    private const float FastestFactor = 1.25f;

    /// <summary>
    /// A new track's speed along each axis has this fraction of the usual speed's square as its variance.
    /// </summary>
    private const float FirstSpeedVariance = 0.5f;

    private const float NearestM = 0.05f;

    /// <summary>The cosine of the widest bearing at which the target is still projected into the frame.</summary>
    private const float LeastAheadCosine = 0.5f;

    /// <summary>The middle of what shows of a toy lies off its centre by about this fraction of its radius.</summary>
    private const float CentreSigma = 0.2f;

    private readonly int[] _settings = settings.Values;
    private readonly CameraModel _camera = camera;
    private readonly CameraPose _pose = pose;
    private readonly KalmanFilter[] _directions = TargetFilters.CreateAll(), _ranges = TargetFilters.CreateAll();
    private float _x, _y, _velocityX, _velocityY, _speedMps, _processNoise;
    private int _kind, _unmeasuredMs;
    private bool _exists;

    public bool Exists => _exists;

    public float X => _x;

    public float Y => _y;

    public float SpeedMps => _speedMps;

    public float Course => Angle.Of(_velocityX, _velocityY);

    public void Configure()
    {
        if (_kind != _settings[Setting.Estimator]) _exists = false;
        _kind = _settings[Setting.Estimator];
        _directions[_kind].Configure(_settings);
        _ranges[_kind].Configure(_settings);
        float sigmaMps = _settings[Setting.ProcessNoiseMmps] * 0.001f;
        _processNoise = sigmaMps * sigmaMps;
    }

    public void Drop() => _exists = false;

    /// <summary>Keeps the estimate as a clue, but no longer follows it.</summary>
    public void GiveUp() => _unmeasuredMs = 2 * ExtrapolateMs;

    /// <summary>Moves the estimate on to the new frame, and tells vision where to look.</summary>
    public void Predict(VisionPrior prior)
    {
        prior.Expected = false;
        prior.Column = prior.ColumnSigmaPx = prior.InverseDepth = 0;
        if (!_exists) return;

        CameraPose pose = _pose;
        KalmanFilter direction = _directions[_kind], range = _ranges[_kind];
        float seconds = pose.Seconds;
        if (_unmeasuredMs >= ExtrapolateMs) _velocityX = _velocityY = 0;
        else _unmeasuredMs += prior.ElapsedMs;
        float x = (_x += _velocityX * seconds) - pose.X, y = (_y += _velocityY * seconds) - pose.Y;
        float rangeM = Scalar.Max(Scalar.Length(x, y), NearestM), square = rangeM * rangeM;
        direction.Predict(seconds, (_processNoise / square) + SlipProcessNoise);
        range.Predict(seconds, _processNoise);
        direction.Value = Angle.Of(x, y);
        direction.Rate = ((x * _velocityY) - (y * _velocityX)) / square;
        range.Value = rangeM;
        range.Rate = ((x * _velocityX) + (y * _velocityY)) / rangeM;

        CameraModel camera = _camera;
        float aheadM = (x * pose.Cos) + (y * pose.Sin);
        if (aheadM < LeastAheadCosine * rangeM) return;
        prior.Column = camera.ColumnOf(aheadM, (y * pose.Cos) - (x * pose.Sin));
        prior.InverseDepth = 1 / Scalar.Max(aheadM - camera.TargetRadiusM, NearestM);
        prior.ColumnSigmaPx = camera.FocalPx * Scalar.Root(direction.Variance);
        float reachPx = CameraModel.MiddleColumn + (0.4f * prior.InverseDepth * camera.TargetWidthPxM);
        prior.Expected = _unmeasuredMs < ExtrapolateMs && Scalar.Abs(prior.Column - CameraModel.MiddleColumn) < reachPx;
    }

    /// <summary>Whether a sighting lies within the gate of a track still worth keeping.</summary>
    public bool Agrees(Sighting sighting)
    {
        if (!_exists || _unmeasuredMs >= ExtrapolateMs) return false;
        KalmanFilter direction = _directions[_kind], range = _ranges[_kind];
        float off = Angle.Wrap(sighting.Direction - direction.Value), offM = sighting.RangeM - range.Value;
        return off * off < Gate * (direction.Variance + (sighting.DirectionSigma * sighting.DirectionSigma))
            && offM * offM < Gate * (range.Variance + (sighting.RangeSigmaM * sighting.RangeSigmaM));
    }

    /// <param name="continues">False if this is something other than what was tracked.</param>
    public void Correct(Sighting sighting, bool continues)
    {
        KalmanFilter direction = _directions[_kind], range = _ranges[_kind];
        float variance = sighting.DirectionSigma * sighting.DirectionSigma;
        float rangeVariance = sighting.RangeSigmaM * sighting.RangeSigmaM;
        float usualMps = _settings[Setting.TargetSpeedMmps] * 0.001f;
        if (continues && _settings[Setting.UseHap] != 0)
        {
            float resemblance = sighting.Resemblance * 0.01f;
            direction.Update(direction.Value + Angle.Wrap(sighting.Direction - direction.Value), variance, resemblance);
            range.Update(sighting.RangeM, rangeVariance, resemblance);
        }
        else
        {
            float rateVariance = FirstSpeedVariance * usualMps * usualMps;
            direction.Start(
                sighting.Direction, variance, (rateVariance / (sighting.RangeM * sighting.RangeM)) + SlipProcessNoise);
            range.Start(sighting.RangeM, rangeVariance, rateVariance);
        }

        // From the two filters back to the floor.
        float angle = Angle.Wrap(direction.Value), cos = Angle.Cos(angle), sin = Angle.Sin(angle);
        float along = range.Rate, across = direction.Rate * range.Value, speed = Scalar.Length(along, across);
        float scale = speed > FastestFactor * usualMps ? FastestFactor * usualMps / speed : 1;
        _x = _pose.X + (range.Value * cos);
        _y = _pose.Y + (range.Value * sin);
        _velocityX = scale * ((along * cos) - (across * sin));
        _velocityY = scale * ((along * sin) + (across * cos));
        _speedMps = scale * speed;
        _exists = true;
        _unmeasuredMs = 0;
    }

    /// <summary>Writes the estimate as it should be now, a frame's age after it was seen.</summary>
    public void Project(RobotState robot, TargetState into)
    {
        float ageS = _pose.AgeS;
        into.VelocityX = _velocityX;
        into.VelocityY = _velocityY;
        into.SpeedMps = _speedMps;
        float x = (into.X = _x + (_velocityX * ageS)) - robot.X, y = (into.Y = _y + (_velocityY * ageS)) - robot.Y;
        into.Direction = Angle.Of(x, y);
        into.RangeM = Scalar.Length(x, y);
        into.DirectionSigma = Scalar.Root(BearingVariance(ageS, into));
    }

    /// <summary>
    /// The variance of the bearing from the axle now, where the filter's is from the lens a while ago.
    /// </summary>
    private float BearingVariance(float ageS, TargetState now)
    {
        KalmanFilter direction = _directions[_kind], range = _ranges[_kind];
        float rangeM = Scalar.Max(now.RangeM, NearestM), thenM = range.Value;

        // Across the line of sight, in metres: the filter's own, carried on by the frame's age.
        float across = thenM * thenM
            * (direction.Variance + (ageS * ((2 * direction.Covariance) + (ageS * direction.RateVariance))));
        float centreM = CentreSigma * _camera.TargetRadiusM;
        across += (_processNoise * ageS * ageS * ageS / 3) + (centreM * centreM);

        // From the new viewpoint, an error in range shows partly as one in bearing.
        float parallax = Angle.Wrap(now.Direction - direction.Value);
        return ((across + (parallax * parallax * range.Variance)) / (rangeM * rangeM)) + _pose.HeadingVariance;
    }
}
