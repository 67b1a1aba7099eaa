using System;
using BioTrack.Core.Maths;
using BioTrack.Core.Reporting;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Vision;

/// <summary>
/// Spends a tick's share of looking: the fovea first, and the band only if that fails. All that it finds goes into the
/// telemetry's measurement fields, and the rest of the robot reads only those, so a log replays without its frames.
/// </summary>
internal sealed class Eye
{
    public const int StepsPerPixel = 16;

    /// <summary>Without the fovea, nothing is seen finer than the band's pairs of pixels.</summary>
    private const int BandStep = 2;

    private const int WideEveryFrames = 3;

    public readonly MotionFinder Motion;

    private readonly int[] _settings, _values;
    private readonly Appearance _look = new();
    private readonly Attention _attention = new();
    private readonly Fovea _fovea;
    private readonly ColourBand _band;
    private readonly BoxFinder _boxes;
    private readonly SlipMeter _slip;
    private readonly StrangerFinder _strangers;
    private int _frames, _bestColumn;

    /// <summary>The target's width over its height, as it last showed whole.</summary>
    private float _aspect;

    public Eye(RobotSettings settings, Optics optics, Telemetry telemetry)
    {
        _settings = settings.Values;
        _values = telemetry.Values;
        _fovea = new Fovea(optics, _look);
        _band = new ColourBand(optics, _look);
        _boxes = new BoxFinder(optics);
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
        _attention.Reset();
        _slip.Forget();
        Motion.Cued = false;
        _frames = 0;
    }

    public void See(Senses senses, Gaze gaze)
    {
        int[] values = _values;
        Array.Clear(values, Field.Zone, Field.Mode - Field.Zone);
        _attention.Slide(gaze.SlidePx);
        Motion.Follow(gaze);
        if (!senses.HasFrame)
        {
            _slip.Forget();
            return;
        }

        byte[] frame = senses.Frame;
        _slip.Measure(frame, gaze, values);
        int finestStep = _settings[Setting.UseFovea] != 0 ? 1 : BandStep;
        if (Motion.Cued)
        {
            Motion.Inspect(frame, finestStep);
            if (!Report(Zone.Motion, Setting.AcceptPercent)) _attention.PassOver(Motion.CueColumn);
        }
        else if (gaze.Watching && _settings[Setting.UseEstmd] != 0)
        {
            Motion.Watch(frame, gaze, values);
        }
        else
        {
            _frames++;
            bool sure = gaze.Expects && finestStep == 1 && Track(frame, gaze);
            if (sure && _look.Taught && _frames % WideEveryFrames == 0 && !gaze.Hurried) SweepBeside(frame, gaze);
            if (!sure && (_look.Taught || (gaze.Expects && finestStep != 1))) Sweep(frame, gaze, finestStep);
            if (gaze.TravelM > 0.005f) _strangers.Scan(frame, values, gaze.Column, 1.1f * gaze.HeightPx);
            if (!gaze.Hurried || (_frames & 1) == 0) _boxes.Scan(frame, values, gaze.Hurried ? _frames >> 1 : _frames);
        }
    }

    private bool Track(byte[] frame, Gaze gaze)
    {
        _fovea.Look(frame, gaze.Column, gaze.HeightPx, 1);
        bool whole = _fovea.Resemblance > 0 && Complete(frame);
        if (whole && !_look.Taught) Doubt(gaze);
        Report(Zone.Fovea, Setting.LostBelowPercent);
        if (_values[Field.Resemblance] < _settings[Setting.AcceptPercent]) return false;
        if (whole && !gaze.Hurried) _fovea.Teach(frame);
        return true;
    }

    /// <summary>
    /// The middle of a half-hidden target seems to slow down just when its speed matters most. So one that has narrowed
    /// beside a box or the frame's edge is placed by its free side, and λ falls with the share that is hidden.
    /// Returns whether it showed whole.
    /// </summary>
    private bool Complete(byte[] frame)
    {
        Fovea fovea = _fovea;
        float aspect = fovea.WidthPx / fovea.HeightPx, reachPx = (0.5f * fovea.WidthPx) + 1 + fovea.Step;
        int side = 0;
        if (aspect < 0.9f * _aspect)
        {
            float left = fovea.Column - reachPx, right = fovea.Column + reachPx;
            if (left < 0 || _boxes.Covers(frame, (int)left, fovea.UpperRow)) side--;
            if (right >= FrameFormat.Width || _boxes.Covers(frame, (int)right, fovea.UpperRow)) side++;
        }

        if (side == 0)
        {
            _aspect += 0.4f * (aspect - _aspect);
            return true;
        }

        fovea.Column += side * 0.5f * (_aspect - aspect) * fovea.HeightPx;
        fovea.Resemblance *= 0.5f + (0.5f * aspect / _aspect);
        return false;
    }

    /// <summary>The background holds many patches of a learned colour, so a jump in size or place counts against λ.</summary>
    private void Doubt(Gaze gaze)
    {
        Fovea fovea = _fovea;
        float grown = (fovea.HeightPx - gaze.HeightPx) / (1.5f + (0.5f * gaze.HeightPx));
        float moved = (fovea.Column - gaze.Column) / (0.7f * gaze.SpreadPx);
        fovea.Resemblance /= 1 + (grown * grown) + (moved * moved);
    }

    private void Sweep(byte[] frame, Gaze gaze, int finestStep)
    {
        _band.Scan(frame);
        if (!LookAtBest(frame, gaze, gaze.Column, gaze.SpreadPx, finestStep)) return;
        if (!Report(Zone.Colour, Setting.AcceptPercent)) _attention.PassOver(_bestColumn);
    }

    /// <summary>Guo 2015's wide search every few frames. Here it finds look-alikes, those straight ahead first.</summary>
    private void SweepBeside(byte[] frame, Gaze gaze)
    {
        Fovea fovea = _fovea;
        float column = fovea.Column, reachPx = (0.8f * fovea.WidthPx) + 3;
        _band.Scan(frame);
        Attention.Mask(_band.Contrasts, column, reachPx);
        if (!LookAtBest(frame, gaze, Optics.Middle, Optics.Middle / 2, 1)) return;
        _attention.PassOver(_bestColumn);
        if (fovea.Resemblance * 100 < _settings[Setting.AcceptPercent] || Scalar.Abs(fovea.Column - column) < reachPx) return;
        _values[Field.OtherColumn] = (int)(fovea.Column * StepsPerPixel);
        _values[Field.OtherHeight] = (int)(fovea.HeightPx * StepsPerPixel);
    }

    /// <summary>Turns the fovea on the band's best candidate, if it has one.</summary>
    private bool LookAtBest(byte[] frame, Gaze gaze, float expectedPx, float spreadPx, int finestStep)
    {
        int[] contrasts = _band.Contrasts;
        for (int index = 0; index < gaze.Ignored; index++)
            Attention.Mask(contrasts, gaze.IgnoredColumns[index], gaze.IgnoredReachPx[index]);
        int pair = _attention.Choose(contrasts, 0, expectedPx, spreadPx);
        if (pair < 0) return false;

        int first = pair, last = pair, half = contrasts[pair] / 2;
        while (first > 0 && contrasts[first - 1] > half) first--;
        while (last < ColourBand.Pairs - 1 && contrasts[last + 1] > half) last++;
        _fovea.Look(frame, first + last + 1, _band.HeightAt(frame, pair), finestStep);
        _bestColumn = (2 * pair) + 1;
        return true;
    }

    /// <summary>Records the fovea's window, and its sighting if λ reaches the threshold that a setting holds.</summary>
    private bool Report(Zone zone, int threshold)
    {
        int[] values = _values;
        Fovea fovea = _fovea;
        int percent = (int)(fovea.Resemblance * 100);
        bool seen = percent >= _settings[threshold] && percent > 0;
        if (!seen && values[Field.FoveaWidth] != 0) return false;

        int margin = 1 + (int)(fovea.HeightPx * 0.3f), top = fovea.UpperRow > margin ? fovea.UpperRow - margin : 0;
        int bottom = fovea.LowerRow + margin < FrameFormat.Height ? fovea.LowerRow + margin + 1 : FrameFormat.Height;
        values[Field.FoveaLeft] = fovea.Left;
        values[Field.FoveaWidth] = fovea.SpanPx;
        values[Field.FoveaTop] = top;
        values[Field.FoveaHeight] = bottom - top;
        values[Field.Resemblance] = percent;
        if (!seen) return false;
        if (zone != Zone.Fovea) _aspect = fovea.WidthPx / fovea.HeightPx;
        values[Field.Zone] = (int)zone;
        values[Field.SeenColumn] = (int)(fovea.Column * StepsPerPixel);
        values[Field.SeenHeight] = (int)(fovea.HeightPx * StepsPerPixel);
        values[Field.SeenWidth] = (int)(fovea.WidthPx * StepsPerPixel);
        return true;
    }
}
