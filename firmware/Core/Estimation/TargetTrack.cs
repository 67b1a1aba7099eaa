using BioTrack.Core.Maths;
using BioTrack.Core.Reporting;
using BioTrack.Core.Settings;
using BioTrack.Core.Vision;

namespace BioTrack.Core.Estimation;

/// <summary>
/// The target's place and velocity on the floor, at the time of the frame. One HAP filter holds its bearing and one
/// its range. Between frames the target moves in a straight line, and both are worked out anew from the new viewpoint.
/// </summary>
internal sealed class TargetTrack(RobotSettings settings, Optics optics, Viewpoint view)
{
    /// <summary>The variance that each part of the target's velocity gains in a second, in (m/s)².</summary>
    private const float Agility = 0.06f;

    /// <summary>The same for the bearing's rate, from wheel slip, in (rad/s)².</summary>
    private const float SlipDrift = 0.01f;

    /// <summary>A straight line is a poor guess for longer than this.</summary>
    private const int ExtrapolateMs = 1500;

    private const float FastestShare = 1.25f, NearestM = 0.05f;

    public bool Exists;

    /// <summary>Whether this tick saw it, and whether that began a new track.</summary>
    public bool Seen, IsNew;

    public float X, Y, VelocityX, VelocityY, SpeedMps;
    public int UnseenMs, AgeMs;

    /// <summary>The last measurement, unfiltered: a direction on the floor, a range, and the range's standard deviation.</summary>
    public float SeenDirection, SeenRangeM, SeenRangeSpreadM;

    /// <summary>The place, the speed and λ in percent at the last sure sighting.</summary>
    public float LastX, LastY, LastSpeedMps;

    public int LastResemblance;

    public readonly HapFilter Direction = new(), Range = new();

    private readonly int[] _settings = settings.Values;
    private readonly Optics _optics = optics;
    private readonly Viewpoint _view = view;

    public void Configure()
    {
        Direction.DoubtBelow = Range.DoubtBelow = _settings[Setting.DoubtBelowPercent] * 0.01f;
        Direction.DoubtGain = Range.DoubtGain = _settings[Setting.DoubtGain];
    }

    public void Drop() => Exists = Seen = false;

    /// <summary>Moves the estimate on to the new frame, and tells the eye where to look.</summary>
    public void Predict(Gaze gaze, int elapsedMs)
    {
        gaze.Expects = false;
        gaze.Column = gaze.SpreadPx = gaze.HeightPx = 0;
        if (!Exists) return;

        Viewpoint view = _view;
        HapFilter direction = Direction, range = Range;
        float seconds = view.Seconds;
        if (UnseenMs >= ExtrapolateMs) VelocityX = VelocityY = 0;
        UnseenMs += elapsedMs;
        AgeMs += elapsedMs;
        float x = (X += VelocityX * seconds) - view.X, y = (Y += VelocityY * seconds) - view.Y;
        float rangeM = Scalar.Max(Scalar.Length(x, y), NearestM), square = rangeM * rangeM;
        direction.Predict(seconds, (Agility / square) + SlipDrift);
        range.Predict(seconds, Agility);
        direction.Value = Angle.Of(x, y);
        direction.Rate = ((x * VelocityY) - (y * VelocityX)) / square;
        range.Value = rangeM;
        range.Rate = ((x * VelocityX) + (y * VelocityY)) / rangeM;

        Optics optics = _optics;
        float aheadM = (x * view.Cos) + (y * view.Sin);
        if (aheadM < 0.7f * rangeM) return;
        gaze.Column = optics.ColumnOf(aheadM, (y * view.Cos) - (x * view.Sin));
        gaze.HeightPx = optics.TargetPxM / Scalar.Max(aheadM - optics.TargetRadiusM, NearestM);
        gaze.SpreadPx = gaze.HeightPx + (2 * optics.FocalPx * Scalar.Root(direction.Variance));
        gaze.Expects = UnseenMs <= ExtrapolateMs && Scalar.Abs(gaze.Column - Optics.Middle) < Optics.Middle + (0.5f * gaze.HeightPx);
    }

    /// <summary>Takes in the tick's sighting, if there was one.</summary>
    public void Correct(int[] values)
    {
        var zone = (Zone)values[Field.Zone];
        Seen = zone != Zone.None && values[Field.SeenHeight] > 0;
        IsNew = false;
        if (!Seen) return;

        Optics optics = _optics;
        float heightPx = (float)values[Field.SeenHeight] / Eye.StepsPerPixel;
        float bearing = optics.BearingOf((float)values[Field.SeenColumn] / Eye.StepsPerPixel);
        float rangeM = SeenRangeM = (optics.TargetPxM / (heightPx * Angle.Cos(bearing))) + optics.TargetRadiusM;
        SeenDirection = Angle.Wrap(_view.Heading + bearing);

        float coarseness = zone == Zone.Fovea ? 1 : 2;
        float directionSpread = coarseness * (0.35f + (0.05f * heightPx)) / optics.FocalPx;
        SeenRangeSpreadM = coarseness * rangeM * (0.03f + (0.25f / heightPx));
        float variance = directionSpread * directionSpread, rangeVariance = SeenRangeSpreadM * SeenRangeSpreadM;
        float surprise = Angle.Wrap(SeenDirection - Direction.Value), rangeSurprise = rangeM - Range.Value;

        IsNew = !Exists || UnseenMs > ExtrapolateMs || (zone != Zone.Fovea
            && (surprise * surprise > 16 * (Direction.Variance + variance)
                || rangeSurprise * rangeSurprise > 16 * (Range.Variance + rangeVariance)));
        if (IsNew || _settings[Setting.UseHap] == 0)
        {
            Start(variance, rangeVariance);
        }
        else
        {
            float resemblance = values[Field.Resemblance] * 0.01f;
            Direction.Update(Direction.Value + surprise, variance, resemblance);
            Range.Update(rangeM, rangeVariance, resemblance);
        }

        Place();
        if (!IsNew && values[Field.Resemblance] < K.Or(K.F,_settings[Setting.AcceptPercent]))
        {
            Seen = false;
            return;
        }

        Exists = true;
        UnseenMs = 0;
        LastX = X;
        LastY = Y;
        LastSpeedMps = IsNew ? _settings[Setting.TargetSpeedMmps] * 0.001f : LastSpeedMps + (0.3f * (SpeedMps - LastSpeedMps));
        LastResemblance = values[Field.Resemblance];
    }

    private void Start(float variance, float rangeVariance)
    {
        float speed = _settings[Setting.TargetSpeedMmps] * 0.001f, rateVariance = speed * speed * 0.5f;
        Direction.Start(SeenDirection, variance, (rateVariance / (SeenRangeM * SeenRangeM)) + SlipDrift);
        Range.Start(SeenRangeM, rangeVariance, rateVariance);
        if (IsNew) AgeMs = 0;
    }

    /// <summary>From the two filters back to the floor.</summary>
    private void Place()
    {
        float angle = Angle.Wrap(Direction.Value), cos = Angle.Cos(angle), sin = Angle.Sin(angle), rangeM = Range.Value;
        float along = Range.Rate, across = Direction.Rate * rangeM, speed = Scalar.Length(along, across);
        float fastest = _settings[Setting.TargetSpeedMmps] * 0.001f * FastestShare, share = speed > fastest ? fastest / speed : 1;
        X = _view.X + (rangeM * cos);
        Y = _view.Y + (rangeM * sin);
        VelocityX = share * ((along * cos) - (across * sin));
        VelocityY = share * ((along * sin) + (across * cos));
        SpeedMps = share * speed;
    }
}
