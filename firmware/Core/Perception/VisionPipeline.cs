using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Perception.Motion;
using BioTrack.Core.Perception.Obstacles;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Perception;

/// <summary>
/// Shares out the looking, so that no tick does it all. What it finds goes into the telemetry's measurement fields, and
/// the rest of the robot reads only those, so a log replays without its frames.
/// </summary>
internal sealed class VisionPipeline
{
    private const int StepsPerPixel = Measurements.StepsPerPixel;

    public readonly MotionDetector Motion;

    private readonly int[] _settings;
    private readonly Measurements _seen;
    private readonly Appearance _look = new();
    private readonly Attention _attention = new();
    private readonly Fovea _fovea;
    private readonly FoveaTracker _follower;
    private readonly ColourDetector _colours;
    private readonly BoxDetector _boxes;
    private readonly UnknownObstacleDetector _strangers;
    private readonly VisualYawEstimator _slip;
    private int _sinceBoxes, _sinceSweep;

    public VisionPipeline(RobotSettings settings, CameraModel camera, Measurements seen)
    {
        _settings = settings.Values;
        _seen = seen;
        _fovea = new Fovea(camera, _look);
        _boxes = new BoxDetector(camera);
        _follower = new FoveaTracker(_look, _fovea, _boxes);
        _colours = new ColourDetector(camera, _look, _fovea, _attention);
        _strangers = new UnknownObstacleDetector(camera);
        _slip = new VisualYawEstimator(camera);
        Motion = new MotionDetector(_settings, camera, _look, _fovea, _attention);
    }

    /// <summary>Takes the colours from the settings, and forgets all else.</summary>
    public void Reset()
    {
        _look.Configure(_settings);
        _boxes.Configure(_settings);
        _strangers.Configure(_settings);
        _fovea.Fine = _settings[Setting.UseFovea] != 0;
        _follower.Reset();
        _attention.Reset();
        _slip.Forget();
        Motion.Reset();
        _sinceBoxes = _sinceSweep = 0;
    }

    public void See(SensorInputs inputs, VisionPrior prior)
    {
        _seen.Clear();
        _attention.Slide(prior.SlidePx);
        Motion.Follow(prior);
        if (!inputs.HasFrame)
        {
            _slip.Forget();
            return;
        }

        byte[] frame = inputs.Frame;
        _slip.Measure(frame, prior, _seen);
        if (Motion.Cued) Inspect(frame);
        else if (prior.Watching) Motion.Watch(frame, prior, _seen);
        else LookAbout(frame, prior);
    }

    private void Inspect(byte[] frame)
    {
        bool found = Motion.Inspect(frame);
        if (Motion.Cued || (found && Report(Zone.Motion, Setting.AcceptPercent))) return;
        _attention.PassOver(Motion.CueColumn);
    }

    /// <summary>The fovea follows the target in every frame. The band and the boxes take turns after it.</summary>
    private void LookAbout(byte[] frame, VisionPrior prior)
    {
        int period = prior.Hurried ? 3 : 2;
        bool follows = prior.Expects && _fovea.Fine, sure = follows && Follow(frame, prior);
        bool boxesDue = ++_sinceBoxes >= period, mayLook = !boxesDue || !follows, looked = follows;
        _sinceSweep++;
        if (mayLook && !sure && (_look.Taught || (prior.Expects && !follows))) looked |= Sweep(frame, prior);
        else if (mayLook && _look.Taught && !prior.Hurried && (_sinceSweep > 2 || prior.Unconfirmed))
            SweepBeside(frame, prior);

        if (boxesDue || (!looked && !prior.Hurried))
        {
            _boxes.Scan(frame, _seen);
            _sinceBoxes = 0;
        }

        // Only a near target of one colour could pass for a stranger.
        float targetReachPx = _look.TwoColours || prior.HeightPx < Fovea.PurePx ? 0 : 2 * prior.HeightPx;
        if (!prior.Hurried) _strangers.Scan(frame, _seen, prior.Column, targetReachPx);
    }

    private bool Follow(byte[] frame, VisionPrior prior)
    {
        bool whole = _follower.Follow(frame, prior);
        Report(Zone.Fovea, Setting.LostBelowPercent);
        if (_seen.Resemblance < _settings[Setting.AcceptPercent]) return false;
        if (whole) _fovea.Teach(frame);
        return true;
    }

    /// <summary>True if there was something for the fovea to look at.</summary>
    private bool Sweep(byte[] frame, VisionPrior prior)
    {
        _sinceSweep = 0;
        if (!_colours.Find(frame, prior)) return false;
        if (!Report(Zone.Colour, Setting.AcceptPercent)) _colours.PassOver();
        return true;
    }

    /// <summary>Guo 2015's wide search every few frames. Here it finds look-alikes while the target is held.</summary>
    private void SweepBeside(byte[] frame, VisionPrior prior)
    {
        _sinceSweep = 0;
        if (!_colours.FindAnother(frame, prior) || _fovea.Resemblance * 100 < _settings[Setting.AcceptPercent]) return;
        _seen.OtherColumn = (int)(_fovea.Column * StepsPerPixel);
        _seen.OtherHeight = (int)(_fovea.HeightPx * StepsPerPixel);
    }

    /// <summary>Records the fovea's window, and its sighting if λ reaches the threshold that a setting holds.</summary>
    private bool Report(Zone zone, int thresholdSetting)
    {
        Measurements seen = _seen;
        Fovea fovea = _fovea;
        int percent = (int)(fovea.Resemblance * 100);
        bool found = percent >= _settings[thresholdSetting] && percent > 0;
        if (!found && seen.FoveaWidth != 0) return false;

        int margin = 1 + (int)(fovea.HeightPx * 0.3f), top = fovea.UpperRow > margin ? fovea.UpperRow - margin : 0;
        int bottom = fovea.LowerRow + margin < FrameFormat.Height ? fovea.LowerRow + margin + 1 : FrameFormat.Height;
        seen.FoveaLeft = fovea.Left;
        seen.FoveaWidth = ((Fovea.Samples - 1) * fovea.Step) + 1;
        seen.FoveaTop = top;
        seen.FoveaHeight = bottom - top;
        seen.Resemblance = percent;
        if (!found) return false;
        if (zone != Zone.Fovea) _follower.Start();
        seen.Zone = (int)zone;
        seen.SeenColumn = (int)(fovea.Column * StepsPerPixel);
        seen.SeenHeight = (int)(fovea.HeightPx * StepsPerPixel);
        seen.SeenWidth = (int)(fovea.WidthPx * StepsPerPixel);
        return true;
    }
}
