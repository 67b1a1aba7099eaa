using System;
using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Motion;

/// <summary>
/// Measures the turn that the encoders miss when a wheel slips, from how far the picture really slid. It compares two
/// rows with the frame before by their gradient, straight ahead only, where driving on hardly moves the picture.
/// </summary>
internal sealed class VisualYawEstimator(CameraModel camera)
{
    private const int SpanPx = 24, LargestSlidePx = 30;

    /// <summary>The rows used lie above all but a very near target.</summary>
    private const int RowsAboveHorizon = 8, SecondRow = 2 * RowBytes;

    /// <summary>What the sensor's noise alone adds to the sum of squared gradients.</summary>
    private const int NoiseFloor = 72 * SpanPx;

    private const float UsualDepthM = 1.5f, LargestErrorPx = 2.5f, MisfitShare = 0.12f, LeastVariance = 0.01f;

    private readonly CameraModel _camera = camera;
    private readonly byte[] _before = new byte[SecondRow + RowBytes];
    private bool _hasBefore;

    public void Forget() => _hasBefore = false;

    public void Measure(byte[] frame, VisionPrior prior, Measurements seen)
    {
        int start = (_camera.HorizonRow - RowsAboveHorizon) * RowBytes;
        if (_hasBefore && prior.SlipSpreadPx > 0 && prior.SlidePx is < LargestSlidePx and > -LargestSlidePx)
            Compare(frame, start, prior, seen);
        Array.Copy(frame, start, _before, 0, SecondRow + RowBytes);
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
        float spreadPx = (((float)moment / steepness) - (SpanPx / 2) - 0.5f) * prior.TravelM / UsualDepthM;
        float errorPx = slidePx + shiftPx - spreadPx - prior.SlidePx;
        if (errorPx is > LargestErrorPx or < -LargestErrorPx) return;

        // The two frames' misfit after the shift, and how far off the middle the detail lay, both lessen the trust.
        float misfit = changes + (shiftPx * product), expected = prior.SlipSpreadPx * prior.SlipSpreadPx;
        float variance = (MisfitShare * (misfit > 0 ? misfit : 0) / signal) + (spreadPx * spreadPx) + LeastVariance;
        seen.SeenTurnError = Scalar.ToShort(errorPx * 100);
        seen.SeenTurnTrust = (int)(100 * expected / (expected + variance));
    }
}
