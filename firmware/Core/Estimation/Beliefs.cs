using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Core.Vision;

namespace BioTrack.Core.Estimation;

/// <summary>All that the robot believes of itself, the target and the obstacles.</summary>
internal sealed class Beliefs
{
    /// <summary>After a find by the band the fovea is placed by a guess, and measures this much less well.</summary>
    private const float BandCoarseness = 1.5f;

    /// <summary>The turn that slip may add for each metre driven, and for each radian turned.</summary>
    private const float SlipPerM = 0.18f, SlipPerTurn = 0.02f;

    /// <summary>Slip changes within a second or so: the shares of the veer that a tick keeps and learns.</summary>
    private const float VeerKept = 0.88f, VeerLearned = 0.8f, MostVeer = 0.8f;

    public readonly Optics Optics = new();
    public readonly Odometry Odometry;
    public readonly Viewpoint View = new();
    public readonly TargetTrack Target;
    public readonly ObstacleMap Obstacles;
    public readonly Scrutiny Scrutiny;

    /// <summary>The target as it should be now, a frame's age after it was seen. Its direction is a heading.</summary>
    public float TargetX, TargetY, TargetDirection, TargetRangeM;

    private readonly int[] _settings;
    private readonly LookAlikes _lookAlikes;
    private readonly Sighting _sighting;

    public Beliefs(RobotSettings settings)
    {
        _settings = settings.Values;
        Odometry = new Odometry(settings);
        Target = new TargetTrack(settings, Optics, View);
        Obstacles = new ObstacleMap(Optics, View);
        Scrutiny = new Scrutiny(settings, Target);
        _lookAlikes = new LookAlikes(Optics, View, Obstacles);
        _sighting = new Sighting(Optics, View);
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
        Scrutiny.Reset();
        _lookAlikes.Clear();
    }

    /// <summary>Follows the wheels, and tells the eye what to expect of the frame.</summary>
    public void Predict(SensorInputs senses, Gaze gaze)
    {
        Odometry.Update(senses);
        View.Update(Odometry, senses.FrameAgeMs);
        gaze.SlidePx = View.Turn * Optics.FocalPx;
        gaze.TravelM = View.TravelM;
        float slipAngle = (SlipPerM * Scalar.Abs(View.TravelM)) + (SlipPerTurn * Scalar.Abs(View.Turn));
        gaze.SlipSpreadPx = gaze.Watching || slipAngle < 0.0005f ? 0 : slipAngle * Optics.FocalPx;
        Target.Predict(gaze, Odometry.ElapsedMs);
        gaze.Unproven = !Scrutiny.Proven;
        Scrutiny.Age(Odometry.ElapsedMs);
        _lookAlikes.Mask(gaze, Odometry.ElapsedMs);
    }

    /// <summary>Takes in the measurement fields.</summary>
    public void Correct(int[] values)
    {
        CorrectHeading(values);
        Obstacles.Update(values, Odometry.ElapsedMs);
        if (values[Field.Zone] != (int)Zone.None && values[Field.SeenHeight] > 0) Identify(values);
        if (values[Field.OtherHeight] > 0) NoteOther(values);
        if (values[Field.StrangerDepth] > 0) Obstacles.PlaceStranger(values);
        TargetTrack target = Target;
        if (!target.Exists) return;
        bool learnedLookTried = _settings[Setting.TargetColours] == 0 && values[Field.FoveaWidth] != 0;
        if (learnedLookTried && Scrutiny.FindsFaint(values[Field.Resemblance])) target.GiveUp();
        float x = (TargetX = target.X + (target.VelocityX * View.AgeS)) - Odometry.X;
        float y = (TargetY = target.Y + (target.VelocityY * View.AgeS)) - Odometry.Y;
        TargetDirection = Angle.Of(x, y);
        TargetRangeM = Scalar.Length(x, y);
    }

    /// <summary>Whether the tick's sighting goes on with the track, starts a new one, or is a look-alike.</summary>
    private void Identify(int[] values)
    {
        Sighting sighting = _sighting;
        bool foveal = values[Field.Zone] == (int)Zone.Fovea, taught = _settings[Setting.TargetColours] != 0;
        sighting.Take(values[Field.SeenColumn], values[Field.SeenHeight], foveal ? 1 : BandCoarseness);
        bool continues = foveal && !taught ? Target.Exists : Target.Agrees(sighting);
        if (foveal && !continues && values[Field.Resemblance] < _settings[Setting.AcceptPercent]) return;
        if (!continues && taught && IsLookAlike(sighting))
        {
            _lookAlikes.Note(sighting);
            return;
        }

        Target.Correct(sighting, values[Field.Resemblance], continues);
        if (!Target.Seen || !Scrutiny.FindsStill(sighting, values[Field.Resemblance], _lookAlikes.Wary)) return;
        Target.Drop();
        if (taught) _lookAlikes.Note(sighting);
    }

    /// <summary>A thing beside a proven target is a look-alike. Beside any other it may only be in the way.</summary>
    private void NoteOther(int[] values)
    {
        _sighting.Take(values[Field.OtherColumn], values[Field.OtherHeight], BandCoarseness);
        if (Scrutiny.Proven || IsLookAlike(_sighting)) _lookAlikes.Note(_sighting);
        else _lookAlikes.Avoid(_sighting);
    }

    private bool IsLookAlike(Sighting sighting) =>
        _settings[Setting.IgnoreStill] != 0 && (_lookAlikes.Find(sighting) >= 0 || Scrutiny.IsOutOfReach(sighting));

    private void CorrectHeading(int[] values)
    {
        Odometry.Veer *= VeerKept;
        if (values[Field.SeenTurnTrust] == 0) return;
        float angle = values[Field.SeenTurnError] * values[Field.SeenTurnTrust] * 0.0001f / Optics.FocalPx;
        View.Rotate(angle);
        Odometry.Rotate(angle);
        if (View.TravelM < 0.015f) return;
        Odometry.Veer = Scalar.Clamp(Odometry.Veer + (VeerLearned * angle / View.TravelM), -MostVeer, MostVeer);
    }

    public void Report(int[] values)
    {
        const float PerRadian = 100 / Angle.Degree;
        values[Field.X] = Scalar.ToShort(Odometry.X * 500);
        values[Field.Y] = Scalar.ToShort(Odometry.Y * 500);
        values[Field.Heading] = Scalar.ToShort(Odometry.Heading * PerRadian);
        TargetTrack target = Target;
        System.Array.Clear(values, Field.HasTarget, Field.TargetCourse + 1 - Field.HasTarget);
        if (!target.Exists) return;
        values[Field.HasTarget] = 1;
        values[Field.Bearing] = Scalar.ToShort(Angle.Wrap(TargetDirection - Odometry.Heading) * PerRadian);
        values[Field.BearingSpread] = Scalar.ToShort(Scalar.Root(target.Direction.Variance) * PerRadian);
        values[Field.Range] = Scalar.ToShort(TargetRangeM * 1000);
        values[Field.TargetSpeed] = Scalar.ToShort(target.SpeedMps * 1000);
        values[Field.TargetCourse] = Scalar.ToShort(Angle.Of(target.VelocityX, target.VelocityY) * PerRadian);
    }
}
