using System;
using BioTrack.Core.Reporting;
using BioTrack.Core.Settings;
using static BioTrack.Core.Vision.FrameFormat;

namespace BioTrack.Core.Vision;

/// <summary>
/// Finds a target by its motion. ESTMD takes most of a tick, so a response is only noted, and the fovea inspects it in
/// the next frame. A target whose look is not known has it learned there.
/// </summary>
internal sealed class MotionFinder(int[] settings, Optics optics, Appearance look, Fovea fovea, Attention attention)
{
    /// <summary>How far from a response the target's own pixels may lie.</summary>
    private const int ReachPx = 4;

    private const float FirstGuessPx = 3.5f;

    /// <summary>Whether a response awaits inspection, and where.</summary>
    public bool Cued;

    public float CueColumn;

    private readonly int[] _settings = settings;
    private readonly Optics _optics = optics;
    private readonly Appearance _look = look;
    private readonly Fovea _fovea = fovea;
    private readonly Attention _attention = attention;
    private readonly Estmd _estmd = new();
    private readonly int[] _candidates = new int[Estmd.Columns];
    private float _slidePx;
    private bool _running, _responded;

    /// <summary>Called every tick. Anything but a turn on the spot spoils ESTMD's memory of the scene.</summary>
    public void Follow(Gaze gaze)
    {
        _responded = false;
        _slidePx += gaze.SlidePx;
        CueColumn += gaze.SlidePx;
        if (!gaze.Watching) _running = false;
    }

    public void Watch(byte[] frame, Gaze gaze, int[] values)
    {
        if (!_running)
        {
            _estmd.Reset();
            _slidePx = 0;
        }

        int steps = Telemetry.Short(_slidePx * Estmd.StepsPerPixel);
        _slidePx -= (float)steps / Estmd.StepsPerPixel;
        _estmd.See(frame, _optics.HorizonRow, steps);
        _running = _responded = true;

        Array.Copy(_estmd.Responses, _candidates, Estmd.Columns);
        int chosen = _attention.Choose(_candidates, _settings[Setting.MotionThreshold], gaze.Column, gaze.SpreadPx);
        if (chosen < 0) return;
        Cued = true;
        CueColumn = _estmd.CentreOf(chosen);
        values[Field.MotionColumn] = (int)CueColumn;
        values[Field.MotionResponse] = Telemetry.Short(_candidates[chosen]);
    }

    /// <summary>Leaves the fovea on what moved. An unknown target is the darkest thing there or the lightest.</summary>
    public void Inspect(byte[] frame, int finestStep)
    {
        Cued = false;
        if (_look.Taught)
        {
            Settle(frame, CueColumn, finestStep);
            return;
        }

        int row = _optics.HorizonRow, start = row * RowBytes, cue = Within((int)CueColumn), darkest = cue, lightest = cue;
        for (int column = Within(cue - ReachPx), last = Within(cue + ReachPx); column <= last; column++)
        {
            int luma = frame[start + (2 * column)];
            if (luma < frame[start + (2 * darkest)]) darkest = column;
            if (luma > frame[start + (2 * lightest)]) lightest = column;
        }

        _look.Learn(frame, lightest, row);
        _fovea.Look(frame, lightest + 0.5f, FirstGuessPx, finestStep);
        float asLight = _fovea.Resemblance;
        _look.Learn(frame, darkest, row);
        Settle(frame, darkest + 0.5f, finestStep);
        if (_fovea.Resemblance >= asLight) return;
        _look.Learn(frame, lightest, row);
        Settle(frame, lightest + 0.5f, finestStep);
    }

    /// <summary>ESTMD's response at a pixel of this tick's frame.</summary>
    public int ResponseAt(int column, int row)
    {
        int cell = (int)(column + 1.5f - _estmd.CentreOf(0)) / 2, below = row - _optics.HorizonRow;
        return _responded && below is >= -1 and <= 2 && cell is >= 0 and < Estmd.Columns ? _estmd.Responses[cell] : 0;
    }

    private static int Within(int column) => column < 0 ? 0 : column >= Width ? Width - 1 : column;

    /// <summary>Looks again if the first look shows that the window was too small.</summary>
    private void Settle(byte[] frame, float column, int finestStep)
    {
        _fovea.Look(frame, column, FirstGuessPx, finestStep);
        if (_fovea.HeightPx > 1.4f * FirstGuessPx) _fovea.Look(frame, _fovea.Column, _fovea.HeightPx, finestStep);
    }
}
