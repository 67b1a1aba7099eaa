using System;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;

namespace BioTrack.Core.Vision;

/// <summary>
/// Shares out the looking, so that no tick does it all. What it finds goes into the telemetry's measurement fields, and
/// the rest of the robot reads only those, so a log replays without its frames.
/// </summary>
internal sealed class Eye
{
    public const int StepsPerPixel = 16;

    public readonly MotionFinder Motion;

    private readonly int[] _settings, _values;
    private readonly Appearance _look = new();
    private readonly Attention _attention = new();
    private readonly Fovea _fovea;
    private readonly Follower _follower;
    private readonly ColourFinder _colours;
    private readonly BoxFinder _boxes;
    private readonly StrangerFinder _strangers;
    private readonly SlipMeter _slip;
    private int _sinceBoxes, _sinceSweep;

    public Eye(RobotSettings settings, Optics optics, TelemetryWriter telemetry)
    {
        _settings = settings.Values;
        _values = telemetry.Values;
        _fovea = new Fovea(optics, _look);
        _boxes = new BoxFinder(optics);
        _follower = new Follower(_look, _fovea, _boxes);
        _colours = new ColourFinder(optics, _look, _fovea, _attention);
        _strangers = new StrangerFinder(optics);
        _slip = new SlipMeter(optics);
        Motion = new MotionFinder(_settings, optics, _look, _fovea, _attention);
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

    public void See(SensorInputs senses, Gaze gaze)
    {
        Array.Clear(_values, Field.Zone, Field.Mode - Field.Zone);
        _attention.Slide(gaze.SlidePx);
        Motion.Follow(gaze);
        if (!senses.HasFrame)
        {
            _slip.Forget();
            return;
        }

        byte[] frame = senses.Frame;
        _slip.Measure(frame, gaze, _values);
        if (Motion.Cued) Inspect(frame);
        else if (gaze.Watching) Motion.Watch(frame, gaze, _values);
        else LookAbout(frame, gaze);
    }

    private void Inspect(byte[] frame)
    {
        bool found = Motion.Inspect(frame);
        if (Motion.Cued || (found && Report(Zone.Motion, Setting.AcceptPercent))) return;
        _attention.PassOver(Motion.CueColumn);
    }

    /// <summary>The fovea follows the target in every frame. The band and the boxes take turns after it.</summary>
    private void LookAbout(byte[] frame, Gaze gaze)
    {
        int period = gaze.Hurried ? 3 : 2;
        bool follows = gaze.Expects && _fovea.Fine, sure = follows && Follow(frame, gaze);
        bool boxesDue = ++_sinceBoxes >= period, mayLook = !boxesDue || !follows, looked = follows;
        _sinceSweep++;
        if (mayLook && !sure && (_look.Taught || (gaze.Expects && !follows))) looked |= Sweep(frame, gaze);
        else if (mayLook && _look.Taught && !gaze.Hurried && (_sinceSweep > 2 || gaze.Unproven))
            SweepBeside(frame, gaze);

        if (boxesDue || (!looked && !gaze.Hurried))
        {
            _boxes.Scan(frame, _values);
            _sinceBoxes = 0;
        }

        // Only a near target of one colour could pass for a stranger.
        float targetReachPx = _look.TwoColours || gaze.HeightPx < Fovea.PurePx ? 0 : 2 * gaze.HeightPx;
        if (!gaze.Hurried) _strangers.Scan(frame, _values, gaze.Column, targetReachPx);
    }

    private bool Follow(byte[] frame, Gaze gaze)
    {
        bool whole = _follower.Follow(frame, gaze);
        Report(Zone.Fovea, Setting.LostBelowPercent);
        if (_values[Field.Resemblance] < _settings[Setting.AcceptPercent]) return false;
        if (whole) _fovea.Teach(frame);
        return true;
    }

    /// <summary>True if there was something for the fovea to look at.</summary>
    private bool Sweep(byte[] frame, Gaze gaze)
    {
        _sinceSweep = 0;
        if (!_colours.Find(frame, gaze)) return false;
        if (!Report(Zone.Colour, Setting.AcceptPercent)) _colours.PassOver();
        return true;
    }

    /// <summary>Guo 2015's wide search every few frames. Here it finds look-alikes while the target is held.</summary>
    private void SweepBeside(byte[] frame, Gaze gaze)
    {
        _sinceSweep = 0;
        if (!_colours.FindAnother(frame, gaze) || _fovea.Resemblance * 100 < _settings[Setting.AcceptPercent]) return;
        _values[Field.OtherColumn] = (int)(_fovea.Column * StepsPerPixel);
        _values[Field.OtherHeight] = (int)(_fovea.HeightPx * StepsPerPixel);
    }

    /// <summary>Records the fovea's window, and its sighting if λ reaches the threshold that a setting holds.</summary>
    private bool Report(Zone zone, int thresholdSetting)
    {
        int[] values = _values;
        Fovea fovea = _fovea;
        int percent = (int)(fovea.Resemblance * 100);
        bool seen = percent >= _settings[thresholdSetting] && percent > 0;
        if (!seen && values[Field.FoveaWidth] != 0) return false;

        int margin = 1 + (int)(fovea.HeightPx * 0.3f), top = fovea.UpperRow > margin ? fovea.UpperRow - margin : 0;
        int bottom = fovea.LowerRow + margin < FrameFormat.Height ? fovea.LowerRow + margin + 1 : FrameFormat.Height;
        values[Field.FoveaLeft] = fovea.Left;
        values[Field.FoveaWidth] = ((Fovea.Samples - 1) * fovea.Step) + 1;
        values[Field.FoveaTop] = top;
        values[Field.FoveaHeight] = bottom - top;
        values[Field.Resemblance] = percent;
        if (!seen) return false;
        if (zone != Zone.Fovea) _follower.Start();
        values[Field.Zone] = (int)zone;
        values[Field.SeenColumn] = (int)(fovea.Column * StepsPerPixel);
        values[Field.SeenHeight] = (int)(fovea.HeightPx * StepsPerPixel);
        values[Field.SeenWidth] = (int)(fovea.WidthPx * StepsPerPixel);
        return true;
    }
}
