namespace BioTrack.Core.Perception.Colours;

/// <summary>
/// James 2019's input selection: of many responses, the one that best agrees with the estimate. A place that was
/// rejected is inhibited for a while, so that one strong distractor cannot hold the attention.
/// </summary>
internal sealed class Attention
{
    private const int Places = 6;

    /// <summary>Long enough for a place to leave the view of a robot that turns on the spot.</summary>
    private const int InhibitionMs = 600;

    /// <summary>However far from the estimate, a response keeps this fraction of its weight.</summary>
    private const float LeastAgreement = 0.2f;

    private readonly float[] _columns = new float[Places], _reachPx = new float[Places];
    private readonly int[] _leftMs = new int[Places];
    private int _next;

    public void Reset() => System.Array.Clear(_leftMs, _next = 0, Places);

    /// <summary>Lets time pass, in which the picture slid to the right.</summary>
    public void Advance(int elapsedMs, float slidePx)
    {
        for (int place = 0; place < Places; place++)
        {
            if (_leftMs[place] <= 0) continue;
            _leftMs[place] -= elapsedMs;
            _columns[place] += slidePx;
        }
    }

    public void Inhibit(float column, float reachPx)
    {
        _columns[_next] = column;
        _reachPx[_next] = reachPx;
        _leftMs[_next] = InhibitionMs;
        _next = (_next + 1) % Places;
    }

    /// <summary>Clears the responses within reach of a column. There is one for each two pixels.</summary>
    public static void Mask(int[] responses, float column, float reachPx)
    {
        float end = ((column + reachPx) * 0.5f) + 1, first = column > reachPx ? (column - reachPx) * 0.5f : 0;
        if (end > responses.Length) end = responses.Length;
        if (first < end) System.Array.Clear(responses, (int)first, (int)end - (int)first);
    }

    public void MaskInhibited(int[] responses)
    {
        for (int place = 0; place < Places; place++)
        {
            if (_leftMs[place] > 0) Mask(responses, _columns[place], _reachPx[place]);
        }
    }

    /// <summary>The index of the chosen response, or -1 if none is above <paramref name="least"/>.</summary>
    /// <param name="reachPx">How far from <paramref name="expectedPx"/> agreement halves; 0 with no estimate.</param>
    public static int Choose(int[] responses, int least, float expectedPx, float reachPx)
    {
        int best = -1;
        float bestScore = 0, perPx = reachPx > 0 ? 1 / reachPx : 0;
        for (int index = 0, count = responses.Length; index < count; index++)
        {
            if (responses[index] <= least) continue;
            float off = ((2 * index) + 1 - expectedPx) * perPx;
            float score = responses[index] * (LeastAgreement + (1 / (1 + (off * off))));
            if (score <= bestScore) continue;
            bestScore = score;
            best = index;
        }

        return best;
    }
}
