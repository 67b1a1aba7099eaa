namespace BioTrack.Core.Perception.Colours;

/// <summary>
/// James 2019's input selection: of many responses, the one that best agrees with the estimate. A place that
/// disappointed is passed over for a while, so that one strong distractor cannot hold the eye.
/// </summary>
internal sealed class Attention
{
    private const int PassedPlaces = 4, PassOverTicks = 6;
    private const float PassOverReachPx = 4;

    /// <summary>However far from the estimate, a response keeps this share of its weight.</summary>
    private const float LeastAgreement = 0.2f;

    private readonly float[] _passedOverPx = new float[PassedPlaces];
    private readonly int[] _ticksLeft = new int[PassedPlaces];
    private int _next;

    public void Reset()
    {
        for (int place = 0; place < PassedPlaces; place++) _ticksLeft[place] = 0;
    }

    /// <summary>Lets a tick pass, in which the picture slid to the right.</summary>
    public void Slide(float slidePx)
    {
        for (int place = 0; place < PassedPlaces; place++)
        {
            if (_ticksLeft[place] == 0) continue;
            _ticksLeft[place]--;
            _passedOverPx[place] += slidePx;
        }
    }

    public void PassOver(float column)
    {
        _passedOverPx[_next] = column;
        _ticksLeft[_next] = PassOverTicks;
        _next = (_next + 1) % PassedPlaces;
    }

    /// <summary>Clears the responses within reach of a column. There is one for each two pixels.</summary>
    public static void Mask(int[] responses, float column, float reachPx)
    {
        int first = column > reachPx ? (int)((column - reachPx) * 0.5f) : 0;
        int end = (int)(((column + reachPx) * 0.5f) + 1);
        if (end > responses.Length) end = responses.Length;
        if (first < end) System.Array.Clear(responses, first, end - first);
    }

    /// <summary>The index of the chosen response, or -1 if none is above <paramref name="least"/>.</summary>
    /// <param name="spreadPx">How far from <paramref name="expectedPx"/> agreement halves; 0 with no estimate.</param>
    public int Choose(int[] responses, int least, float expectedPx, float spreadPx)
    {
        for (int place = 0; place < PassedPlaces; place++)
        {
            if (_ticksLeft[place] != 0) Mask(responses, _passedOverPx[place], PassOverReachPx);
        }

        int best = -1;
        float bestScore = 0, perPx = spreadPx > 0 ? 1 / spreadPx : 0;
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
