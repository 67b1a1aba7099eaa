using System;
using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Colours;

/// <summary>
/// The coarse search across the whole view, in one channel of each pair of pixels. The target always crosses the
/// horizon, so the band compares that row with three others, one for each of a far, a middling and a near target:
/// rows of the lower colour, or rows above the target if it has only one.
/// </summary>
internal sealed class ColourBand(CameraModel camera, Appearance look)
{
    public const int Pairs = Width / 2;

    /// <summary>The contrast of each pair, or 0 where it is too weak for the target.</summary>
    public readonly int[] Contrasts = new int[Pairs];

    private readonly CameraModel _camera = camera;
    private readonly Appearance _look = look;
    private int _start, _far, _middling, _near, _flip, _gate;

    /// <summary>False if no pair has enough contrast.</summary>
    public bool Scan(byte[] frame)
    {
        int least = Choose(), gate = _gate, any = 0, far = _far, middling = _middling, near = _near, flip = _flip;
        int[] contrasts = Contrasts;
        Array.Clear(contrasts, 0, Pairs);
        for (int start = _start, at = start, end = at + RowBytes; at < end; at += 4)
        {
            if ((frame[at] ^ flip) < gate) continue;
            int lowest = frame[at + far] ^ flip, other = frame[at + middling] ^ flip;
            if (other < lowest) lowest = other;
            other = frame[at + near] ^ flip;
            other = (frame[at] ^ flip) - (other < lowest ? other : lowest);
            if (other > least) any = contrasts[(at - start) >> 2] = other;
        }

        return any != 0;
    }

    /// <summary>A first guess of the target's height at a pair, from the rows that showed its contrast.</summary>
    public float HeightAt(byte[] frame, int pair)
    {
        int at = _start + (4 * pair), most = (frame[at] ^ _flip) - (Contrasts[pair] * 3 / 4);
        bool far = (frame[at + _far] ^ _flip) <= most, middling = (frame[at + _middling] ^ _flip) <= most;
        if (far) return middling && _look.TwoColours ? 5 : 3;
        if (!middling) return 20;
        return _look.TwoColours && (frame[at + _near] ^ _flip) <= most ? 14 : 8;
    }

    /// <summary>Picks the channel and rows that tell the look best, and returns the least contrast to report.</summary>
    private int Choose()
    {
        Colour upper = _look.Upper, lower = _look.Lower;
        bool two = _look.TwoColours;
        int u = upper.U - (two ? lower.U : 128), v = upper.V - (two ? lower.V : 128);
        int y = upper.Y - (two ? lower.Y : 128);
        int channel = !upper.Vivid && !lower.Vivid ? 0 : u * u > v * v ? 1 : 3;
        int contrast = channel == 0 ? y : channel == 1 ? u : v;

        // Flipping every bit reverses the order of bytes, so the target is always the greater.
        _flip = contrast < 0 ? 0xFF : 0;

        // Even mixed with the background, a vivid colour tints its pixel. Most pairs fail this one test.
        int tint = ((channel == 1 ? upper.U : upper.V) ^ _flip) - 128;
        _gate = channel != 0 && tint > 0 ? 128 + (tint / 8) : 0;
        _start = ((_camera.HorizonRow - (two ? 1 : 0)) * RowBytes) + channel;
        _far = (two ? 2 : -3) * RowBytes;
        _middling = (two ? 4 : -6) * RowBytes;
        _near = (two ? 10 : -14) * RowBytes;
        return (int)Scalar.Max(Scalar.Abs(contrast) * 0.25f, 12);
    }
}
