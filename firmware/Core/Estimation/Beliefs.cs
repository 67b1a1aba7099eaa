using BioTrack.Core.Maths;
using BioTrack.Core.Reporting;
using BioTrack.Core.Settings;
using BioTrack.Core.Vision;

namespace BioTrack.Core.Estimation;

/// <summary>All that the robot believes of itself, the target and the obstacles.</summary>
internal sealed class Beliefs
{
    public readonly Optics Optics = new();
    public readonly Odometry Odometry;
    public readonly Viewpoint View = new();
    public readonly TargetTrack Target;
    public readonly ObstacleMap Obstacles;
    public readonly LookAlikes LookAlikes;

    /// <summary>The target as it should be now, a frame's age after it was seen. Its direction is a heading.</summary>
    public float TargetX, TargetY, TargetDirection, TargetRangeM;

    private readonly int[] _settings;

    public Beliefs(RobotSettings settings)
    {
        _settings = settings.Values;
        Odometry = new Odometry(settings);
        Target = new TargetTrack(settings, Optics, View);
        Obstacles = new ObstacleMap(Optics, View);
        LookAlikes = new LookAlikes(Optics, View);
    }

    public void Configure()
    {
        Optics.Configure(_settings);
        Target.Configure();
    }

    public void Reset()
    {
        Odometry.Reset();
        View.Reset();
        Target.Drop();
        Obstacles.Clear();
        LookAlikes.Clear();
    }

    /// <summary>Follows the wheels, and tells the eye what to expect of the frame.</summary>
    public void Predict(Senses senses, Gaze gaze)
    {
        Odometry.Update(senses);
        View.Update(Odometry, senses.FrameAgeMs);
        gaze.SlidePx = View.Turn * Optics.FocalPx;
        gaze.TravelM = View.TravelM;
        float slipAngle = (0.18f * Scalar.Abs(View.TravelM)) + (0.02f * Scalar.Abs(View.Turn));
        gaze.SlipSpreadPx = gaze.Watching || slipAngle < 0.0005f ? 0 : slipAngle * Optics.FocalPx;
        Target.Predict(gaze, Odometry.ElapsedMs);
        LookAlikes.Point(gaze, Odometry.ElapsedMs);
    }

    /// <summary>Takes in the measurement fields.</summary>
    public void Correct(int[] values)
    {
        CorrectHeading(values);
        TargetTrack target = Target;
        target.Correct(values);
        Obstacles.Update(values, Odometry.ElapsedMs);
        if (!target.Exists) return;
        float x = (TargetX = target.X + (target.VelocityX * View.AgeS)) - Odometry.X;
        float y = (TargetY = target.Y + (target.VelocityY * View.AgeS)) - Odometry.Y;
        TargetDirection = Angle.Of(x, y);
        TargetRangeM = Scalar.Length(x, y);
    }

    private void CorrectHeading(int[] values)
    {
        Odometry.Veer *= 0.88f;
        if (values[Field.SeenTurnTrust] == 0) return;
        float angle = values[Field.SeenTurnError] * values[Field.SeenTurnTrust] * 0.0001f / Optics.FocalPx;
        View.Rotate(angle);
        Odometry.Rotate(angle);
        if (View.TravelM > 0.015f) Odometry.Veer = Scalar.Clamp(Odometry.Veer + (0.8f * angle / View.TravelM), -0.8f, 0.8f);
    }

    public void Report(int[] values)
    {
        const float PerRadian = 100 / Angle.Degree;
        values[Field.X] = Telemetry.Short(Odometry.X * 500);
        values[Field.Y] = Telemetry.Short(Odometry.Y * 500);
        values[Field.Heading] = Telemetry.Short(Odometry.Heading * PerRadian);
        TargetTrack target = Target;
        System.Array.Clear(values, Field.HasTarget, Field.TargetCourse + 1 - Field.HasTarget);
        if (!target.Exists) return;
        values[Field.HasTarget] = 1;
        values[Field.Bearing] = Telemetry.Short(Angle.Wrap(TargetDirection - Odometry.Heading) * PerRadian);
        values[Field.BearingSpread] = Telemetry.Short(Scalar.Root(target.Direction.Variance) * PerRadian);
        values[Field.Range] = Telemetry.Short(TargetRangeM * 1000);
        values[Field.TargetSpeed] = Telemetry.Short(target.SpeedMps * 1000);
        values[Field.TargetCourse] = Telemetry.Short(Angle.Of(target.VelocityX, target.VelocityY) * PerRadian);
    }
}
