using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Map;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Estimation.Target;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation;

/// <summary>All that the robot believes of itself, the target and the obstacles.</summary>
internal sealed class StateEstimator
{
    /// <summary>After a find by the band the fovea is placed by a guess, and measures this much less well.</summary>
    private const float BandCoarseness = 1.5f;

    /// <summary>The turn that slip may add for each metre driven, and for each radian turned.</summary>
    private const float SlipPerM = 0.18f, SlipPerTurn = 0.02f;

    /// <summary>Slip changes within a second or so: the shares of the veer that a tick keeps and learns.</summary>
    private const float VeerKept = 0.88f, VeerLearned = 0.8f, MostVeer = 0.8f;

    public readonly CameraModel CameraModel = new();
    public readonly Odometry Odometry;
    public readonly CameraPose View = new();
    public readonly TargetTrack Target;
    public readonly ObstacleMap Obstacles;
    public readonly TrackConfirmation TrackConfirmation;

    /// <summary>The target as it should be now, a frame's age after it was seen. Its direction is a heading.</summary>
    public float TargetX, TargetY, TargetDirection, TargetRangeM;

    private readonly int[] _settings;
    private readonly DecoyMap _decoys;
    private readonly Sighting _sighting;

    public StateEstimator(RobotSettings settings)
    {
        _settings = settings.Values;
        Odometry = new Odometry(settings);
        Target = new TargetTrack(settings, CameraModel, View);
        Obstacles = new ObstacleMap(CameraModel, View);
        TrackConfirmation = new TrackConfirmation(settings, Target);
        _decoys = new DecoyMap(CameraModel, View, Obstacles);
        _sighting = new Sighting(CameraModel, View);
    }

    public void Configure()
    {
        CameraModel.Configure(_settings);
        Target.Configure();
    }

    public void Reset()
    {
        Odometry.Reset();
        View.Reset();
        Target.Drop();
        Obstacles.Clear();
        TrackConfirmation.Reset();
        _decoys.Clear();
    }

    /// <summary>Follows the wheels, and tells the eye what to expect of the frame.</summary>
    public void Predict(SensorInputs inputs, VisionPrior prior)
    {
        Odometry.Update(inputs);
        View.Update(Odometry, inputs.FrameAgeMs);
        prior.SlidePx = View.Turn * CameraModel.FocalPx;
        prior.TravelM = View.TravelM;
        float slipAngle = (SlipPerM * Scalar.Abs(View.TravelM)) + (SlipPerTurn * Scalar.Abs(View.Turn));
        prior.SlipSpreadPx = prior.Watching || slipAngle < 0.0005f ? 0 : slipAngle * CameraModel.FocalPx;
        Target.Predict(prior, Odometry.ElapsedMs);
        prior.Unconfirmed = !TrackConfirmation.Confirmed;
        TrackConfirmation.Age(Odometry.ElapsedMs);
        _decoys.Mask(prior, Odometry.ElapsedMs);
    }

    /// <summary>Takes in the measurement fields.</summary>
    public void Correct(Measurements seen)
    {
        CorrectHeading(seen);
        Obstacles.Update(seen, Odometry.ElapsedMs);
        if (seen.Zone != (int)Zone.None && seen.SeenHeight > 0) Identify(seen);
        if (seen.OtherHeight > 0) NoteOther(seen);
        if (seen.StrangerDepth > 0) Obstacles.PlaceStranger(seen);
        TargetTrack target = Target;
        if (!target.Exists) return;
        bool learnedLookTried = _settings[Setting.TargetColours] == 0 && seen.FoveaWidth != 0;
        if (learnedLookTried && TrackConfirmation.FindsFaint(seen.Resemblance)) target.GiveUp();
        float x = (TargetX = target.X + (target.VelocityX * View.AgeS)) - Odometry.X;
        float y = (TargetY = target.Y + (target.VelocityY * View.AgeS)) - Odometry.Y;
        TargetDirection = Angle.Of(x, y);
        TargetRangeM = Scalar.Length(x, y);
    }

    /// <summary>Whether the tick's sighting goes on with the track, starts a new one, or is a look-alike.</summary>
    private void Identify(Measurements seen)
    {
        Sighting sighting = _sighting;
        bool foveal = seen.Zone == (int)Zone.Fovea, taught = _settings[Setting.TargetColours] != 0;
        sighting.Take(seen.SeenColumn, seen.SeenHeight, foveal ? 1 : BandCoarseness);
        bool continues = foveal && !taught ? Target.Exists : Target.Agrees(sighting);
        if (foveal && !continues && seen.Resemblance < _settings[Setting.AcceptPercent]) return;
        if (!continues && taught && IsLookAlike(sighting))
        {
            _decoys.Note(sighting);
            return;
        }

        Target.Correct(sighting, seen.Resemblance, continues);
        if (!Target.Seen || !TrackConfirmation.FindsStill(sighting, seen.Resemblance, _decoys.Wary)) return;
        Target.Drop();
        if (taught) _decoys.Note(sighting);
    }

    /// <summary>A thing beside a proven target is a look-alike. Beside any other it may only be in the way.</summary>
    private void NoteOther(Measurements seen)
    {
        _sighting.Take(seen.OtherColumn, seen.OtherHeight, BandCoarseness);
        if (TrackConfirmation.Confirmed || IsLookAlike(_sighting)) _decoys.Note(_sighting);
        else _decoys.Avoid(_sighting);
    }

    private bool IsLookAlike(Sighting sighting) =>
        _settings[Setting.IgnoreStill] != 0 && (_decoys.Find(sighting) >= 0 || TrackConfirmation.IsOutOfReach(sighting));

    private void CorrectHeading(Measurements seen)
    {
        Odometry.Veer *= VeerKept;
        if (seen.SeenTurnTrust == 0) return;
        float angle = seen.SeenTurnError * seen.SeenTurnTrust * 0.0001f / CameraModel.FocalPx;
        View.Rotate(angle);
        Odometry.Rotate(angle);
        if (View.TravelM < 0.015f) return;
        Odometry.Veer = Scalar.Clamp(Odometry.Veer + (VeerLearned * angle / View.TravelM), -MostVeer, MostVeer);
    }
}
