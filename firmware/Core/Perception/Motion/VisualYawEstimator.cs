using System;
using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Motion;

/// <summary>
/// Measures the turn that the encoders miss when a wheel slips, from how far the picture really slid. It compares two
/// rows with the frame before by their gradient, straight ahead only, where driving on hardly moves the picture.
/// </summary>
internal sealed class VisualYawEstimator
{
    /// <summary>The width compared, and the slide that would take it out of the frame.</summary>
    private const int SpanPx = 24, LargestSlidePx = 30;

    /// <summary>The rows used lie above all but a very near target.</summary>
    private const int RowsAboveHorizon = 8, SecondRow = 2 * RowBytes;

    /// <summary>What the sensor's noise alone adds to the sum of squared gradients.</summary>
    private const int NoiseFloor = 72 * SpanPx;

    /// <summary>How far off a room's walls usually are, which says how fast driving expands the picture.</summary>
    private const float UsualDepthM = 1.5f;

    /// <summary>A gradient measures no larger shift than this.</summary>
    private const float LargestErrorPx = 2.5f;

    /// <summary>
    /// The shift's variance: a fraction of the frames' misfit over their detail, and at least this, in px².
    /// </summary>
    private const float MisfitFraction = 0.12f, LeastVariance = 0.01f;

    private readonly byte[] _before = new byte[SecondRow + RowBytes];
    private int _start;
    private bool _hasBefore;

    public void Forget() => _hasBefore = false;

    public void Measure(byte[] frame, VisionPrior prior, Measurements seen)
    {
        if (_hasBefore && prior.SlipSigmaPx > 0 && prior.SlidePx is < LargestSlidePx and > -LargestSlidePx)
            Compare(frame, _start, prior, seen);
        _start = ((int)prior.HorizonRow - RowsAboveHorizon) * RowBytes;
        Array.Copy(frame, _start, _before, 0, SecondRow + RowBytes);
        _hasBefore = true;
    }

    private void Compare(byte[] frame, int start, VisionPrior prior, Measurements seen)
    {
        byte[] before = _before;
        int slidePx = Scalar.ToShort(prior.SlidePx), first = (Width - SpanPx - slidePx) / 2 * 2;
        int lastSum = 0, lastChange = 0, steepness = 0, product = 0, changes = 0, moment = 0;
        start += 2 * slidePx;
        for (int pixel = 0; pixel <= SpanPx; pixel++, first += 2)
        {
            int was = before[first] + before[first + SecondRow];
            int now = frame[start + first] + frame[start + first + SecondRow];
            if (pixel != 0)
            {
                int gradient = now + was - lastSum, change = now - was + lastChange;
                product += gradient * change;
                changes += change * change;
                steepness += gradient *= gradient;
                moment += gradient * pixel;
            }

            lastSum = now + was;
            lastChange = now - was;
        }

        if (steepness < 2 * NoiseFloor) return;
        float signal = steepness - NoiseFloor, shiftPx = -product / signal;

        // Driving on spreads the picture outward from its middle.
        float expansionPx = (((float)moment / steepness) - (SpanPx / 2) - 0.5f) * prior.TravelM / UsualDepthM;
        float errorPx = slidePx + shiftPx - expansionPx - prior.SlidePx;
        if (errorPx is > LargestErrorPx or < -LargestErrorPx) return;

        // The two frames' misfit after the shift, and how far off the middle the detail lay, both lessen the weight.
        float misfit = changes + (shiftPx * product), expected = prior.SlipSigmaPx * prior.SlipSigmaPx;
        float variance =
            (MisfitFraction * (misfit > 0 ? misfit : 0) / signal) + (expansionPx * expansionPx) + LeastVariance;
        seen.YawError = Scalar.ToShort(errorPx * 100);
        seen.YawWeight = (int)(100 * expected / (expected + variance));
    }
}
