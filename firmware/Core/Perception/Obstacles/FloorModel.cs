using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Obstacles;

/// <summary>The floor's usual colour and how far it varies, learned from the pixels just before the robot.</summary>
internal sealed class FloorModel
{
    private const int Samples = 4, SamplePx = Width / Samples, Neutral = 128;

    /// <summary>The colour follows the exposure within half a second. Its variation remembers most of a turn.</summary>
    private const float ColourMs = 300, DeviationMs = 2000;

    /// <summary>Shadows and highlights change the floor's luma within these factors.</summary>
    private const float Darkest = 0.36f, Lightest = 1.9f;

    /// <summary>Chroma may be off by this many levels over both channels, and this many mean deviations.</summary>
    private const float LeastTolerance = 6, Deviations = 2.3f;

    /// <summary>The deviation assumed until the floor has shown its own.</summary>
    private const float FirstDeviation = 10;

    /// <summary>
    /// A pixel of another colour may be a wall that the scan missed, or a rug, so it is learned slowly.
    /// </summary>
    private const float OutlierWeight = 0.25f;

    private float _y, _u, _v, _deviation, _tolerance;
    private int _phase;

    public void Reset()
    {
        _y = _phase = 0;
        _deviation = FirstDeviation;
    }

    /// <summary>Whether a pair of pixels could be the floor, in light or in shadow.</summary>
    public bool Matches(byte[] frame, int at)
    {
        float light = frame[at] / _y;
        if (light is < Darkest or > Lightest) return false;
        float u = frame[at + 1] - Neutral - (light * _u), v = frame[at + 3] - Neutral - (light * _v);
        return (u < 0 ? -u : u) + (v < 0 ? -v : v) < _tolerance;
    }

    /// <param name="feet">
    /// The row at which each scanned column meets the floor. Only what is below it is learned.
    /// </param>
    public void Learn(byte[] frame, int horizonRow, float[] feet, int elapsedMs)
    {
        const int Rows = 4, RowsOfView = 6;
        float y = 0, u = 0, v = 0, count = 0, deviation = 0;
        _phase = (_phase + 1) % Rows;
        for (int sample = 0, column = 4 * _phase; sample < Samples; sample++, column += SamplePx)
        {
            // Near and far in turn, in the lower two thirds of the floor.
            int row = horizonRow + ((Height - horizonRow) * (2 + ((sample + _phase) % Rows)) / RowsOfView);
            if (_y > 0 && feet[column * feet.Length / Width] > row - 2) continue;
            int at = (row * RowBytes) + (2 * column);
            float light = _y > 0 ? Scalar.Min(frame[at] / _y, Lightest) : 0;
            float off = Scalar.Abs(frame[at + 1] - Neutral - (light * _u))
                + Scalar.Abs(frame[at + 3] - Neutral - (light * _v));
            float weight = _y > 0 && off > _tolerance ? OutlierWeight : 1;
            y += weight * frame[at];
            u += weight * (frame[at + 1] - Neutral);
            v += weight * (frame[at + 3] - Neutral);
            deviation += weight * off;
            count += weight;
        }

        if (count == 0) return;
        float weighedMs = elapsedMs * count / Samples, gain = _y > 0 ? weighedMs / (ColourMs + weighedMs) : 1;
        if (_y > 0) _deviation += weighedMs / (DeviationMs + weighedMs) * ((deviation / count) - _deviation);
        _tolerance = LeastTolerance + (Deviations * _deviation);
        _y = Scalar.Max(_y + (gain * ((y / count) - _y)), 1);
        _u = ((1 - gain) * _u) + (gain * u / count);
        _v = ((1 - gain) * _v) + (gain * v / count);
    }
}
