using System;
using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Perception.Motion;

/// <summary>
/// Finds a target by its motion. ESTMD takes most of a tick, so a response is only noted as a cue, and the fovea
/// inspects it in the next frame. A target whose look is not known has it learned there.
/// </summary>
internal sealed class MotionDetector(int[] settings, CameraModel camera, Appearance look, Attention attention)
{
    /// <summary>How far to each side a response that was rejected stays inhibited.</summary>
    public const float InhibitionPx = 4;

    /// <summary>Beyond these between two frames, parallax and the lens's perspective undo the compensation.</summary>
    private const float MostTravelM = 0.004f, MostSlidePx = 3;

    /// <summary>
    /// No compensation is exact, so each pixel of recent slide raises the threshold by this fraction.
    /// </summary>
    private const float ThresholdPerPx = 3;

    /// <summary>How long a slide goes on raising it.</summary>
    private const float SlideMemoryMs = 100;

    /// <summary>A frame that slid this far was taken before the robot began to brake.</summary>
    private const float BrakingSlidePx = 10;

    /// <summary>ESTMD answers to things of about this height, and to none smaller than the second.</summary>
    private const float UsualHeightPx = 3.5f, LeastHeightPx = 2.5f;

    /// <summary>Where the response is, and after <see cref="TakeCue"/> how large the thing there is.</summary>
    public readonly Candidate Cue = new();

    private readonly int[] _settings = settings;
    private readonly CameraModel _camera = camera;
    private readonly Appearance _look = look;
    private readonly Attention _attention = attention;
    private readonly Estmd _estmd = new();
    private readonly FrameDifferencer _changes = new();
    private readonly int[] _candidates = new int[Estmd.Columns];
    private float _slidePx, _recentSlidePx;
    private int _horizonRow;
    private bool _running, _responded, _hasCue;

    /// <summary>Whether a response awaits inspection.</summary>
    public bool HasCue => _hasCue;

    public void Reset() => _hasCue = _running = false;

    /// <summary>Called every tick. Anything but a turn on the spot spoils ESTMD's memory of the scene.</summary>
    public void Advance(VisionPrior prior, bool staring)
    {
        _responded = false;
        if (_hasCue) Cue.Column += prior.SlidePx;
        if (!_running) return;
        _slidePx += prior.SlidePx;
        _recentSlidePx =
            (_recentSlidePx * SlideMemoryMs / (SlideMemoryMs + prior.ElapsedMs)) + Scalar.Abs(prior.SlidePx);
        _changes.Slide(prior.SlidePx);
        _running = staring && Scalar.Abs(prior.TravelM) <= MostTravelM && Scalar.Abs(prior.SlidePx) <= MostSlidePx;
    }

    public void Watch(byte[] frame, VisionPrior prior, Measurements seen)
    {
        // Such a frame would be thrown away, and on a slow board the work would delay the end of the braking.
        if (Scalar.Abs(prior.SlidePx) > BrakingSlidePx) return;
        if (!_running)
        {
            _horizonRow = (int)(prior.HorizonRow + 0.5f);
            _estmd.Reset();
            _changes.Start(frame, _horizonRow);
            _slidePx = _recentSlidePx = 0;
        }

        int steps = Scalar.ToShort(_slidePx * Estmd.StepsPerPixel);
        _slidePx -= (float)steps / Estmd.StepsPerPixel;
        _estmd.See(frame, _horizonRow, steps, prior.ElapsedMs);
        _running = _responded = true;

        Array.Copy(_estmd.Responses, _candidates, Estmd.Columns);
        int chosen = ChooseSmallMover(frame, prior);
        if (chosen < 0) return;
        _hasCue = true;
        Cue.Column = _estmd.CentreOf(chosen);
        seen.MotionColumn = (int)Cue.Column;
        seen.MotionResponse = Scalar.ToShort(_candidates[chosen]);
    }

    /// <summary>
    /// Completes <see cref="Cue"/> from the frame after the response. False if nothing there has changed.
    /// </summary>
    public bool TakeCue(byte[] frame)
    {
        _hasCue = false;
        CameraModel camera = _camera;
        float aspect = camera.TargetWidthPxM / camera.TargetHeightPxM;
        Cue.Width = UsualHeightPx * aspect;
        if (!_look.IsTaught && !LearnLook(frame)) return false;
        Cue.Height = Scalar.Max(Cue.Width / aspect, LeastHeightPx);
        Cue.Row = _horizonRow + (Cue.Height * ((camera.TargetBottomPxM / camera.TargetHeightPxM) - 0.5f));
        return true;
    }

    /// <summary>ESTMD's response at a pixel of this tick's frame.</summary>
    public int ResponseAt(int column, int row)
    {
        int cell = (int)(column + 1.5f - _estmd.CentreOf(0)) / 2, below = row - _horizonRow;
        return _responded && below is >= -1 and <= 2 && cell is >= 0 and < Estmd.Columns ? _estmd.Responses[cell] : 0;
    }

    /// <summary>The best response that is not the edge of something large, or -1.</summary>
    private int ChooseSmallMover(byte[] frame, VisionPrior prior)
    {
        const int MostTries = 2;
        int least = (int)(_settings[Setting.MotionThreshold] * (1 + (ThresholdPerPx * _recentSlidePx)));
        float agreementPx = (2 * prior.ColumnSigmaPx) + (prior.InverseDepth * _camera.TargetHeightPxM);
        for (int tries = 0; tries < MostTries; tries++)
        {
            _attention.MaskInhibited(_candidates);
            int chosen = Attention.Choose(_candidates, least, prior.Column, agreementPx);
            if (chosen < 0 || !_changes.IsTall(frame, (int)_estmd.CentreOf(chosen))) return chosen;
            _attention.Inhibit(_estmd.CentreOf(chosen), InhibitionPx);
        }

        return -1;
    }

    /// <summary>Learns the look of what moved, and takes the cue's place and width from that colour's run.</summary>
    private bool LearnLook(byte[] frame)
    {
        int mover = _changes.FindMover(frame, (int)Cue.Column);
        if (mover < 0) return false;
        int at = (_horizonRow * FrameFormat.RowBytes) + (2 * mover);
        _look.Learn(frame, at, _changes.ContrastOf(frame[at]));
        int first = Reach(frame, mover, -1), last = Reach(frame, mover, 1);
        Cue.Column = (first + last + 1) * 0.5f;
        Cue.Width = last + 1 - first;
        return true;
    }

    /// <summary>The last column to one side that has the learned colour in both rows below the horizon.</summary>
    private int Reach(byte[] frame, int column, int way)
    {
        const int Steps = 9, FineSteps = 2, Alike = 2 * 190;
        Colour colour = _look.First;
        int start = _horizonRow * FrameFormat.RowBytes;
        for (int step = 0; step < Steps && column + way is >= 0 and < FrameFormat.Width; step++)
        {
            int at = start + (2 * (column + way));
            if (colour.Likeness(frame, at) + colour.Likeness(frame, at + FrameFormat.RowBytes) < Alike) break;
            column += way;

            // A wide target need not be measured to the pixel.
            if (step == FineSteps) way *= 2;
        }

        return column;
    }
}
