using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Colours;

/// <summary>
/// One colour, and how like it a pixel is. A vivid colour is judged by hue and saturation, which survive shade and a
/// change of exposure. A drab one is judged by its distance in all three channels.
/// </summary>
internal sealed class Colour
{
    /// <summary>The likeness of the colour itself. Grey has 0 to a vivid colour.</summary>
    public const int Same = 256;

    public const int Neutral = 128;

    /// <summary>The likeness that a drab colour loses for each level of difference.</summary>
    private const int LossPerLevel = 3;

    /// <summary>Chroma below this length is the sensor's noise.</summary>
    private const int NoiseChroma = 4;

    /// <summary>The chroma and the luma of a vivid toy in good light, and the most that shade is made up for.</summary>
    private const float LitChroma = 55, LitLuma = 170, MostGain = 1.7f;

    private int _y, _u, _v, _lighterSign;
    private int _uWeight, _vWeight, _alongOffset, _acrossOffset, _litLuma, _lumaBias;
    private bool _vivid;

    public int Y => _y;

    public int U => _u;

    public int V => _v;

    public bool IsVivid => _vivid;

    /// <param name="leastChroma">From this length of chroma on, the colour is vivid.</param>
    /// <param name="lighterSign">
    /// 1 or -1 if the true colour may be lighter or darker, which lets such pixels off.
    /// </param>
    public void Set(int y, int u, int v, int leastChroma, int lighterSign = 0)
    {
        _y = y;
        _u = u;
        _v = v;
        _lighterSign = lighterSign;
        u -= Neutral;
        v -= Neutral;
        int square = (u * u) + (v * v);
        _vivid = square >= leastChroma * leastChroma;
        if (!_vivid) return;

        // A colour that was taught in shade is judged as it would look in light, or noise would pass for it.
        _litLuma = y;
        if (square < LitChroma * LitChroma && y < LitLuma)
        {
            float gain = Scalar.Min(LitChroma / Scalar.Root(square), Scalar.Min(LitLuma / (y + 1f), MostGain));
            u = (int)(u * gain);
            v = (int)(v * gain);
            square = (u * u) + (v * v) + 1;
            _litLuma = (int)(y * gain);
        }

        _uWeight = (u << 16) / square;
        _vWeight = (v << 16) / square;
        int noise = NoiseChroma * ((_uWeight < 0 ? -_uWeight : _uWeight) + (_vWeight < 0 ? -_vWeight : _vWeight)) / 2;
        _alongOffset = (Neutral * (_uWeight + _vWeight)) + noise;
        _acrossOffset = Neutral * (_vWeight - _uWeight);

        // Dividing by luma alone would blow up the noise of dark pixels, and hide a dark toy before a white wall.
        _lumaBias = 16 + (_litLuma >> 1);
        _litLuma += _lumaBias;
    }

    /// <param name="at">The place of the pixel's luma in the frame.</param>
    public int Likeness(byte[] frame, int at)
    {
        int u = frame[(at | 3) - 2], v = frame[at | 3], along;
        if (!_vivid)
        {
            u -= _u;
            v -= _v;
            along = frame[at] - _y;
            if (along * _lighterSign > 0) along >>= 2;
            return Same - (LossPerLevel * ((along < 0 ? -along : along) + (u < 0 ? -u : u) + (v < 0 ? -v : v)));
        }

        // The hue may be 7° off for nothing, and likeness is gone at 32°.
        along = (u * _uWeight) + (v * _vWeight) - _alongOffset;
        if (along <= 0) return 0;
        u = (u * _vWeight) - (v * _uWeight) - _acrossOffset;
        u = (u < 0 ? -u : u) - (along >> 3);
        if (u > 0) along -= 2 * u;
        along = (along >> 8) * _litLuma / (frame[at] + _lumaBias);
        return along < 0 ? 0 : along < Same ? along : Same;
    }

    /// <summary>How far the colour reaches from the middle of a pixel that has it, to a fraction of a pixel.</summary>
    /// <param name="across">1 to go right or -1 to go left; or 0, and <paramref name="down"/> 1 or -1.</param>
    /// <param name="stride">The first step. It doubles while the colour goes on, and then halves.</param>
    /// <param name="inside">The likeness of a covered pixel, which must exceed that of the background.</param>
    public float Reach(byte[] frame, int column, int row, int across, int down, int stride, int inside, int outside)
    {
        int room = across > 0 ? Width - 1 - column : across < 0 ? column : down > 0 ? Height - 1 - row : row;
        int at = (row * RowBytes) + (2 * column), step = (2 * across) + (down * RowBytes);
        int level = (inside + outside) >> 1, last = inside, beyond = outside, reached = 0;
        for (bool growing = true; stride != 0; stride = growing ? stride << 1 : stride >> 1)
        {
            int likeness = reached + stride <= room ? Likeness(frame, at + ((reached + stride) * step)) : outside;
            growing &= likeness > level;
            if (likeness <= level)
            {
                beyond = likeness;
                continue;
            }

            reached += stride;
            last = likeness;
        }

        int covered = (last < inside ? last : inside) + (beyond > outside ? beyond : outside) - (2 * outside);
        return reached - 0.5f + ((float)covered / (inside - outside));
    }

    /// <summary>
    /// Fills a grid with each pair's likeness to the nearer of two vivid colours, shifted left, and 1 for the second.
    /// It repeats <see cref="Likeness"/>, since the calls would double its cost.
    /// </summary>
    /// <param name="across">
    /// The bytes from one cell to the next in a row, and <paramref name="down"/> from row to row.
    /// </param>
    public static void Sample(
        Colour first, Colour second, byte[] frame, int at, int across, int down, short[] cells, int columns)
    {
        const int Faint = 20 << 8;
        int uWeight = first._uWeight, vWeight = first._vWeight, offset = first._alongOffset, u, v, along, other;
        int uSecond = second._uWeight, vSecond = second._vWeight, offsetSecond = second._alongOffset;
        for (int cell = 0, count = cells.Length; cell < count; at += down - (columns * across))
        {
            for (int end = cell + columns; cell < end; cell++, at += across)
            {
                along = ((u = frame[at + 1]) * uWeight) + ((v = frame[at + 3]) * vWeight) - offset;
                other = (u * uSecond) + (v * vSecond) - offsetSecond;
                Colour colour = first;
                if (other > along)
                {
                    along = other;
                    colour = second;
                }

                if (along < Faint) continue;
                u = (u * colour._vWeight) - (v * colour._uWeight) - colour._acrossOffset;
                if ((u = (u < 0 ? -u : u) - (along >> 3)) > 0 && (along -= 2 * u) < Faint) continue;
                along = (along >> 8) * colour._litLuma / (frame[at] + colour._lumaBias);
                cells[cell] = (short)(colour == first ? along << 1 : (along << 1) | 1);
            }
        }
    }
}
