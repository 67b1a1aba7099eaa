using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Colours;

/// <summary>
/// One colour, and how like it a pixel is. A vivid colour is judged by chroma alone, which survives shade and grows in
/// step with the share of the pixel that it covers. A drab one is judged by its distance in all three channels.
/// </summary>
internal sealed class Colour
{
    /// <summary>The likeness of the colour itself. Grey has 0 to a vivid colour.</summary>
    public const int Same = 256;

    /// <summary>Shade and noise keep a real pixel from full likeness.</summary>
    public const int Usual = 220;

    /// <summary>Less contrast with the background is not made up for, since noise would pass for it.</summary>
    public const int LeastContrast = 48;

    private const int Grey = 128, VividChroma = 28, Unlike = -Same / 4;
    private const int LossPerLevel = 3;

    public int Y, U, V;
    public bool Vivid;

    /// <summary>1 or -1 if the true colour may be lighter or darker than this, which lets such pixels off.</summary>
    public int Beyond;

    private int _uWeight, _vWeight;

    /// <summary>How much more like the colour a pixel that has it is, than a background of some likeness.</summary>
    public static int ContrastWith(int background) =>
        Usual - background > LeastContrast ? Usual - background : LeastContrast;

    public void Set(int y, int u, int v)
    {
        Y = y;
        U = u;
        V = v;
        u -= Grey;
        v -= Grey;
        int square = (u * u) + (v * v);
        Vivid = square >= VividChroma * VividChroma;
        if (!Vivid) return;
        _uWeight = (u << 16) / square;
        _vWeight = (v << 16) / square;
    }

    /// <summary>Sets a colour that is judged as a drab one, however vivid.</summary>
    public void SetPlain(int y, int u, int v)
    {
        Y = y;
        U = u;
        V = v;
        Vivid = false;
    }

    /// <param name="at">The place of the pixel's luma in the frame.</param>
    public int Likeness(byte[] frame, int at)
    {
        int u = frame[(at & ~3) + 1], v = frame[at | 3], other;
        if (Vivid)
        {
            u -= Grey;
            v -= Grey;
            other = (u * _vWeight) - (v * _uWeight);
            other = ((u * _uWeight) + (v * _vWeight) - (other < 0 ? -other : other)) >> 8;
            return other > Unlike ? other : Unlike;
        }

        u -= U;
        v -= V;
        other = frame[at] - Y;
        if (other * Beyond > 0) other >>= 2;
        return Same - (LossPerLevel * ((other < 0 ? -other : other) + (u < 0 ? -u : u) + (v < 0 ? -v : v)));
    }

    /// <summary><see cref="Likeness"/> at even steps. It is written out again, which halves its cost.</summary>
    public void Sample(byte[] frame, int at, int step, int[] into)
    {
        if (Vivid) SampleVivid(frame, at, step, into);
        else SampleDrab(frame, at, step, into);
    }

    /// <summary>Follows the colour up or down a column to the row where it ends, to a fraction of a pixel.</summary>
    /// <param name="row">A row that has the colour.</param>
    /// <param name="stride">The first step in rows, negative for up. It is halved once it overshoots.</param>
    /// <param name="inside">The likeness of a fully covered pixel.</param>
    /// <param name="outside">The likeness expected beyond the edge.</param>
    public float Edge(byte[] frame, int column, int row, int stride, int inside, int outside)
    {
        const int MostStrides = 6;
        int way = stride < 0 ? -1 : 1, level = (inside + outside) >> 1, last = inside, beyond = outside;
        column *= 2;
        for (int strides = 0; stride != 0;)
        {
            int next = row + stride;
            int likeness = next is >= 0 and < Height ? Likeness(frame, (next * RowBytes) + column) : outside;
            if (likeness > level)
            {
                row = next;
                last = likeness;
                if (++strides < MostStrides) continue;
            }
            else
            {
                beyond = likeness;
            }

            strides = MostStrides;
            stride = stride == way ? 0 : (stride + way) / 2;
        }

        int covered = (last < inside ? last : inside) + (beyond > outside ? beyond : outside) - (2 * outside);
        return row + 0.5f + (way * (((float)covered / (inside - outside)) - 0.5f));
    }

    private void SampleVivid(byte[] frame, int at, int step, int[] into)
    {
        int count = into.Length, uWeight = _uWeight, vWeight = _vWeight;
        for (int sample = 0; sample < count; sample++, at += step)
        {
            int u = frame[(at | 3) - 2] - Grey, v = frame[at | 3] - Grey, other = (u * vWeight) - (v * uWeight);
            other = ((u * uWeight) + (v * vWeight) - (other < 0 ? -other : other)) >> 8;
            into[sample] = other > Unlike ? other : Unlike;
        }
    }

    private void SampleDrab(byte[] frame, int at, int step, int[] into)
    {
        int count = into.Length, ownY = Y, ownU = U, ownV = V, beyond = Beyond;
        for (int sample = 0; sample < count; sample++, at += step)
        {
            int y = frame[at] - ownY, u = frame[(at | 3) - 2] - ownU, v = frame[at | 3] - ownV;
            if (y * beyond > 0) y >>= 2;
            into[sample] = Same - (LossPerLevel * ((y < 0 ? -y : y) + (u < 0 ? -u : u) + (v < 0 ? -v : v)));
        }
    }
}
