namespace BioTrack.Simulator.World.Geometry;

/// <summary>Shortest ways round still obstacles, over the graph of their corners.</summary>
internal sealed class RoutePlanner
{
    // Corners stand this much further out than the clearance, so that the leg between two of them counts as free.
    private const float CornerSlackM = 0.04f;
    private const float ArrivedM = 0.05f;

    private readonly Footprint[] _obstacles;
    private readonly float _clearanceM;
    private readonly Vector2[] _corners;
    private readonly float[,] _between;

    /// <param name="withinM">Half the side of the square that a way must stay in.</param>
    public RoutePlanner(IEnumerable<Footprint> obstacles, float clearanceM, float withinM = float.MaxValue)
    {
        (_obstacles, _clearanceM) = ([.. obstacles], clearanceM);
        _corners =
        [
            .. _obstacles.SelectMany(obstacle => obstacle.Grown(clearanceM + CornerSlackM).Corners)
                .Select(corner => corner.Within(withinM)),
        ];
        int count = _corners.Length;
        _between = new float[count, count];
        for (int from = 0; from < count; from++)
            for (int to = 0; to < count; to++)
                _between[from, to] = from == to ? 0 : Leg(_corners[from], _corners[to]);

        // Floyd-Warshall.
        for (int via = 0; via < count; via++)
            for (int from = 0; from < count; from++)
                for (int to = 0; to < count; to++)
                    _between[from, to] = MathF.Min(_between[from, to], _between[from, via] + _between[via, to]);
    }

    /// <summary>The point to head for now, and the length of the whole way.</summary>
    public (Vector2 Next, float LengthM) Route(Vector2 from, Vector2 to)
    {
        (Vector2 Next, float LengthM) best = (to, Leg(from, to));
        if (float.IsFinite(best.LengthM)) return best;

        Span<float> lastLegs = stackalloc float[_corners.Length];
        for (int last = 0; last < _corners.Length; last++) lastLegs[last] = Leg(_corners[last], to);
        for (int first = 0; first < _corners.Length; first++)
        {
            float firstLeg = Leg(from, _corners[first]);
            if (firstLeg < ArrivedM || firstLeg >= best.LengthM) continue;
            for (int last = 0; last < _corners.Length; last++)
            {
                float length = firstLeg + _between[first, last] + lastLegs[last];
                if (length < best.LengthM) best = (_corners[first], length);
            }
        }

        return best;
    }

    public bool IsFree(Vector2 from, Vector2 to)
    {
        const float ToleranceM = 0.005f;
        foreach (Footprint obstacle in _obstacles)
        {
            // An end that is already closer than the clearance may stay that close.
            float margin =
                MathF.Min(_clearanceM, MathF.Min(obstacle.MarginTo(from), obstacle.MarginTo(to)) - ToleranceM);
            if (obstacle.Grown(MathF.Max(margin, 0)).Blocks(from, to)) return false;
        }

        return true;
    }

    private float Leg(Vector2 from, Vector2 to) => IsFree(from, to) ? Vector2.Distance(from, to) : Footprint.Missed;
}
