using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.World.Rendering.Ideal;

/// <summary>
/// Draws the bodies over the backdrop. Every body is an upright block, so a ray across the floor tells which rows it
/// covers, to any fraction of a pixel. Several rays a column, each at its own moment, give soft sides and motion blur.
/// </summary>
internal sealed class BodyPass(int side, float exposureS)
{
    private const int Rays = 8;
    private const float NearestM = 0.01f;

    // A face is this bright when side-on to the light, and brighter or darker by the swing as it turns.
    private const float MeanShade = 0.88f, ShadeSwing = 0.12f;

    private static readonly Vector2 Light = new(0.6f, 0.8f);

    // Each ray's turn in the exposure. It is uncorrelated with the ray's place, so blur is alike in both directions.
    private static readonly int[] Moments = [2, 4, 7, 1, 6, 0, 3, 5];

    private readonly List<Visible> _visible = [];
    private readonly List<(float DepthM, float Shade, int Index)> _hits = [];
    private readonly (Vector2 Position, Vector2 Ahead, float OffsetS)[] _views = new (Vector2, Vector2, float)[Rays];

    // The change in colour from each row to the next, with coverage in the spare lane. A band costs four additions.
    private readonly Vector4[] _steps = new Vector4[side + 2];

    public void Draw(Chassis robot, Body[] bodies, Span<Vector4> picture)
    {
        for (int ray = 0; ray < Rays; ray++)
        {
            float offsetS = (((Moments[ray] + 0.5f) / Rays) - 0.5f) * exposureS;
            Vector2 ahead = Planar.Direction(robot.Pose.Heading + (robot.TurnRate * offsetS));
            _views[ray] = (robot.Pose.Position + (robot.Velocity * offsetS), ahead, offsetS);
        }

        _visible.Clear();
        foreach (Body body in bodies) AddIfVisible(robot, body);
        for (int x = 0; x < side; x++)
        {
            bool any = false;
            foreach (Visible visible in _visible) any |= visible.Spans(x);
            if (!any) continue;
            for (int ray = 0; ray < Rays; ray++) Cast(x, ray);
            Composite(picture.Slice(x * side, side));
        }
    }

    private void AddIfVisible(Chassis robot, Body body)
    {
        float sweepM = (body.Velocity - robot.Velocity).Length() * exposureS;
        Vector2 ahead = Planar.Direction(robot.Pose.Heading);
        float first = float.MaxValue, last = float.MinValue;
        bool inFront = false;
        foreach (Vector2 corner in body.Footprint.Grown(sweepM).Corners)
        {
            Vector2 seen = (corner - robot.Pose.Position).Into(ahead);
            float x = (side / 2) - (Lens.FocalPx * seen.Y / seen.X);

            // A body that reaches behind the camera may cover any column.
            (first, last) = seen.X > NearestM
                ? (MathF.Min(first, x), MathF.Max(last, x))
                : (float.MinValue, float.MaxValue);
            inFront |= seen.X > NearestM;
        }

        float marginPx = 1 + (MathF.Abs(robot.TurnRate) * exposureS * Lens.FocalPx);
        if (inFront && last + marginPx > 0 && first - marginPx < side)
            _visible.Add(
                new Visible(body, first - marginPx, last + marginPx, Yuv.From(body.Lower), Yuv.From(body.Upper)));
    }

    private void Cast(int x, int ray)
    {
        (Vector2 origin, Vector2 ahead, float offsetS) = _views[ray];
        Vector2 direction = ahead + (ahead.Left() * (((side / 2) - x - ((ray + 0.5f) / Rays)) / Lens.FocalPx));
        _hits.Clear();
        for (int index = 0; index < _visible.Count; index++)
        {
            if (!_visible[index].Spans(x)) continue;
            Body body = _visible[index].Body;
            float depthM = body.Footprint.Hit(origin - (body.Velocity * offsetS), direction, out Vector2 normal);
            if (depthM == Footprint.Missed) continue;
            int place = 0;
            while (place < _hits.Count && _hits[place].DepthM < depthM) place++;
            _hits.Insert(place, (depthM, MeanShade + (ShadeSwing * Vector2.Dot(normal, Light)), index));
        }

        // Nearest first. All stand on the floor, so a farther body shows only above those before it.
        float skyline = side;
        foreach ((float depthM, float shade, int index) in _hits)
        {
            Visible visible = _visible[index];
            float rowsPerMetre = Lens.FocalPx / MathF.Max(depthM, NearestM), rows = visible.Body.SizeM.Z * rowsPerMetre;
            float foot = (side / 2) + (Lens.HeightM * rowsPerMetre), waist = foot - (rows * Body.LowerFraction);
            AddBand(foot - rows, MathF.Min(waist, skyline), Yuv.Mix(Yuv.Black, visible.Upper, shade));
            AddBand(waist, MathF.Min(foot, skyline), Yuv.Mix(Yuv.Black, visible.Lower, shade));
            skyline = MathF.Min(skyline, foot - rows);
        }
    }

    private void AddBand(float top, float bottom, Vector4 colour)
    {
        if (top < 0) top = 0;
        if (bottom <= top) return;
        Vector4 fraction = (colour + Vector4.UnitW) / Rays;
        AddEdge(top, fraction);
        AddEdge(bottom, -fraction);
    }

    private void AddEdge(float row, Vector4 change)
    {
        int whole = (int)row;
        Vector4 later = change * (row - whole);
        _steps[whole] += change - later;
        _steps[whole + 1] += later;
    }

    private void Composite(Span<Vector4> column)
    {
        Vector4 cover = Vector4.Zero;
        for (int y = 0; y < column.Length; y++)
        {
            cover += _steps[y];
            column[y] = (column[y] * (1 - cover.W)) + cover;
        }

        Array.Clear(_steps);
    }

    private sealed record Visible(Body Body, float FirstColumn, float LastColumn, Vector4 Lower, Vector4 Upper)
    {
        public bool Spans(int column) => column >= FirstColumn && column <= LastColumn;
    }
}
