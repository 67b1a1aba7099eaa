using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Target;

/// <summary>
/// The target's place and velocity on the floor, at the time of the frame. One HAP filter holds its bearing and one
/// its range. Between frames the target moves in a straight line, and both are worked out anew from the new viewpoint.
/// </summary>
internal sealed class TargetTrack(RobotSettings settings, CameraModel camera, CameraPose view)
{
    /// <summary>The variance that each part of the target's velocity gains in a second, in (m/s)².</summary>
    private const float ProcessNoise = 0.06f;

    /// <summary>The same for the bearing's rate, from wheel slip, in (rad/s)².</summary>
    private const float SlipDrift = 0.003f;

    /// <summary>A straight line is a poor guess for longer than this.</summary>
    private const int ExtrapolateMs = 1500;

    private const int GivenUpMs = 60000;

    private const float FastestShare = 1.25f, NearestM = 0.05f;

    public bool Exists;

    /// <summary>Whether this tick saw it, and whether that began a new track.</summary>
    public bool Seen, IsNew;

    public float X, Y, VelocityX, VelocityY, SpeedMps;
    public int UnseenMs;

    public readonly HapFilter Direction = new(), Range = new();

    private readonly int[] _settings = settings.Values;
    private readonly CameraModel _camera = camera;
    private readonly CameraPose _view = view;

    public void Configure()
    {
        Direction.DoubtBelow = Range.DoubtBelow = _settings[Setting.DoubtBelowPercent] * 0.01f;
        Direction.DoubtGain = Range.DoubtGain = _settings[Setting.DoubtGain];
    }

    public void Drop() => Exists = Seen = false;

    /// <summary>Keeps the estimate as a clue, but no longer follows it.</summary>
    public void GiveUp()
    {
        Seen = false;
        UnseenMs = GivenUpMs;
    }

    /// <summary>Moves the estimate on to the new frame, and tells the eye where to look.</summary>
    public void Predict(VisionPrior prior, int elapsedMs)
    {
        prior.Expects = Seen = IsNew = false;
        prior.Column = prior.SpreadPx = prior.HeightPx = 0;
        if (!Exists) return;

        CameraPose view = _view;
        HapFilter direction = Direction, range = Range;
        float seconds = view.Seconds;
        if (UnseenMs >= ExtrapolateMs) VelocityX = VelocityY = 0;
        UnseenMs += elapsedMs;
        float x = (X += VelocityX * seconds) - view.X, y = (Y += VelocityY * seconds) - view.Y;
        float rangeM = Scalar.Max(Scalar.Length(x, y), NearestM), square = rangeM * rangeM;
        direction.Predict(seconds, (ProcessNoise / square) + SlipDrift);
        range.Predict(seconds, ProcessNoise);
        direction.Value = Angle.Of(x, y);
        direction.Rate = ((x * VelocityY) - (y * VelocityX)) / square;
        range.Value = rangeM;
        range.Rate = ((x * VelocityX) + (y * VelocityY)) / rangeM;

        CameraModel camera = _camera;
        float aheadM = (x * view.Cos) + (y * view.Sin);
        if (aheadM < 0.7f * rangeM) return;
        prior.Column = camera.ColumnOf(aheadM, (y * view.Cos) - (x * view.Sin));
        prior.HeightPx = camera.TargetPxM / Scalar.Max(aheadM - camera.TargetRadiusM, NearestM);
        prior.SpreadPx = prior.HeightPx + (2 * camera.FocalPx * Scalar.Root(direction.Variance));
        prior.Expects = UnseenMs <= ExtrapolateMs
            && Scalar.Abs(prior.Column - CameraModel.Middle) < CameraModel.Middle + (0.5f * prior.HeightPx);
    }

    /// <summary>Whether a sighting lies within four standard deviations of a track still worth keeping.</summary>
    public bool Agrees(Sighting sighting)
    {
        if (!Exists || UnseenMs > ExtrapolateMs) return false;
        float off = Angle.Wrap(sighting.Direction - Direction.Value), offM = sighting.RangeM - Range.Value;
        return off * off < 16 * (Direction.Variance + (sighting.DirectionSpread * sighting.DirectionSpread))
            && offM * offM < 16 * (Range.Variance + (sighting.RangeSpreadM * sighting.RangeSpreadM));
    }

    /// <param name="resemblance">λ in percent. A faint sighting nudges the estimate but does not count as seen.</param>
    /// <param name="continues">False if this is something other than what was tracked.</param>
    public void Correct(Sighting sighting, int resemblance, bool continues)
    {
        float variance = sighting.DirectionSpread * sighting.DirectionSpread;
        float rangeVariance = sighting.RangeSpreadM * sighting.RangeSpreadM;
        if (continues && _settings[Setting.UseHap] != 0)
        {
            float direction = Direction.Value + Angle.Wrap(sighting.Direction - Direction.Value);
            Direction.Update(direction, variance, resemblance * 0.01f);
            Range.Update(sighting.RangeM, rangeVariance, resemblance * 0.01f);
        }
        else
        {
            float speed = _settings[Setting.TargetSpeedMmps] * 0.001f, rateVariance = speed * speed * 0.5f;
            float swingVariance = (rateVariance / (sighting.RangeM * sighting.RangeM)) + SlipDrift;
            Direction.Start(sighting.Direction, variance, swingVariance);
            Range.Start(sighting.RangeM, rangeVariance, rateVariance);
        }

        Place();
        Exists = true;
        IsNew = !continues;
        Seen = IsNew || resemblance >= _settings[Setting.AcceptPercent];
        if (Seen) UnseenMs = 0;
    }

    /// <summary>From the two filters back to the floor.</summary>
    private void Place()
    {
        float angle = Angle.Wrap(Direction.Value), cos = Angle.Cos(angle), sin = Angle.Sin(angle), rangeM = Range.Value;
        float along = Range.Rate, across = Direction.Rate * rangeM, speed = Scalar.Length(along, across);
        float fastest = _settings[Setting.TargetSpeedMmps] * 0.001f * FastestShare;
        float share = speed > fastest ? fastest / speed : 1;
        X = _view.X + (rangeM * cos);
        Y = _view.Y + (rangeM * sin);
        VelocityX = share * ((along * cos) - (across * sin));
        VelocityY = share * ((along * sin) + (across * cos));
        SpeedMps = share * speed;
    }
}
