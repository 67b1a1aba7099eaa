using System;
using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Perception.Motion;

/// <summary>
/// Finds a target by its motion. ESTMD takes most of a tick, so a response is only noted, and the fovea inspects it in
/// the next frame. A target whose look is not known has it learned there.
/// </summary>
internal sealed class MotionDetector(int[] settings, CameraModel camera, Appearance look, Fovea fovea, Attention attention)
{
    /// <summary>Beyond these in a tick, parallax and the lens's perspective undo the compensation.</summary>
    private const float FurthestM = 0.004f, FurthestSlidePx = 3;

    /// <summary>No compensation is exact, so each pixel of recent slide raises the threshold by this share.</summary>
    private const float WarinessPerPx = 3;

    /// <summary>A frame that slid this far was taken before the robot began to brake.</summary>
    private const float BrakingSlidePx = 10;

    private const float FirstGuessPx = 3.5f, LeastGuessPx = 2.5f;

    /// <summary>Whether a response awaits inspection, and where.</summary>
    public bool Cued;

    public float CueColumn;

    private readonly int[] _settings = settings;
    private readonly CameraModel _camera = camera;
    private readonly Appearance _look = look;
    private readonly Fovea _fovea = fovea;
    private readonly Attention _attention = attention;
    private readonly Estmd _estmd = new();
    private readonly FrameDifferencer _changes = new(camera);
    private readonly int[] _candidates = new int[Estmd.Columns];
    private float _slidePx, _unrestPx, _cueHeightPx;
    private bool _running, _responded;

    public void Reset() => Cued = _running = false;

    /// <summary>Called every tick. Anything but a turn on the spot spoils ESTMD's memory of the scene.</summary>
    public void Follow(VisionPrior prior)
    {
        _responded = false;
        _slidePx += prior.SlidePx;
        CueColumn += prior.SlidePx;
        _unrestPx = (0.5f * _unrestPx) + Scalar.Abs(prior.SlidePx);
        _changes.SlidePx += prior.SlidePx;
        _running &= prior.Watching && Scalar.Abs(prior.TravelM) <= FurthestM
            && Scalar.Abs(prior.SlidePx) <= FurthestSlidePx;
    }

    public void Watch(byte[] frame, VisionPrior prior, Measurements seen)
    {
        // Such a frame would be thrown away, and on a slow board the work would delay the end of the braking.
        if (Scalar.Abs(prior.SlidePx) > BrakingSlidePx) return;
        if (!_running)
        {
            _estmd.Reset();
            _changes.Start(frame);
            _slidePx = _unrestPx = 0;
        }

        int steps = Scalar.ToShort(_slidePx * Estmd.StepsPerPixel);
        _slidePx -= (float)steps / Estmd.StepsPerPixel;
        _estmd.See(frame, _camera.HorizonRow, steps);
        _running = _responded = true;

        Array.Copy(_estmd.Responses, _candidates, Estmd.Columns);
        int least = (int)(_settings[Setting.MotionThreshold] * (1 + (WarinessPerPx * _unrestPx)));
        int chosen = _attention.Choose(_candidates, least, prior.Column, prior.SpreadPx);
        if (chosen >= 0 && _changes.IsTall(frame, (int)_estmd.CentreOf(chosen)))
        {
            _attention.PassOver(_estmd.CentreOf(chosen));
            chosen = _attention.Choose(_candidates, least, prior.Column, prior.SpreadPx);
            if (chosen >= 0 && _changes.IsTall(frame, (int)_estmd.CentreOf(chosen))) return;
        }

        if (chosen < 0) return;
        Cued = true;
        _cueHeightPx = 0;
        CueColumn = _estmd.CentreOf(chosen);
        seen.MotionColumn = (int)CueColumn;
        seen.MotionResponse = Scalar.ToShort(_candidates[chosen]);
    }

    /// <summary>
    /// Leaves the fovea on what moved, and returns false if nothing did. If the window proves to be of the wrong size,
    /// the cue stands for one more frame.
    /// </summary>
    public bool Inspect(byte[] frame)
    {
        bool first = _cueHeightPx == 0;
        Cued = false;
        if (first && _look.Taught) _cueHeightPx = FirstGuessPx;
        else if (first && !Learn(frame)) return false;

        _fovea.Look(frame, CueColumn, _cueHeightPx);
        float heightPx = _fovea.HeightPx;
        Cued = first && (heightPx > 1.4f * _cueHeightPx || 1.6f * heightPx < _cueHeightPx);
        CueColumn = _fovea.Column;
        _cueHeightPx = heightPx;
        return true;
    }

    /// <summary>Learns the look of what moved, and takes the cue's place and size from that colour's run.</summary>
    private bool Learn(byte[] frame)
    {
        int mover = _changes.MoverNear(frame, (int)CueColumn);
        if (mover < 0) return false;
        _look.Learn(frame, (_camera.HorizonRow * FrameFormat.RowBytes) + (2 * mover), _changes.Contrast);
        int first = Reach(frame, mover, -1), last = Reach(frame, mover, 1);
        CueColumn = (first + last + 1) * 0.5f;
        _cueHeightPx = Scalar.Max((last + 1 - first) / _camera.Aspect, LeastGuessPx);
        return true;
    }

    /// <summary>The last column to one side that has the learned colour in both rows below the horizon.</summary>
    private int Reach(byte[] frame, int column, int way)
    {
        const int Steps = 9, Alike = 2 * 190;
        Colour colour = _look.Lower;
        int start = _camera.HorizonRow * FrameFormat.RowBytes;
        for (int step = 0; step < Steps && column + way is >= 0 and < FrameFormat.Width; step++)
        {
            int at = start + (2 * (column + way));
            if (colour.Likeness(frame, at) + colour.Likeness(frame, at + FrameFormat.RowBytes) < Alike) break;
            column += way;

            // A wide target need not be measured to the pixel.
            if (step == 2) way *= 2;
        }

        return column;
    }

    /// <summary>ESTMD's response at a pixel of this tick's frame.</summary>
    public int ResponseAt(int column, int row)
    {
        int cell = (int)(column + 1.5f - _estmd.CentreOf(0)) / 2, below = row - _camera.HorizonRow;
        return _responded && below is >= -1 and <= 2 && cell is >= 0 and < Estmd.Columns ? _estmd.Responses[cell] : 0;
    }
}
