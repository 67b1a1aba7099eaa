using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World.Rendering.Room;

/// <summary>
/// The shadows that the window casts in one frame: of each body but a fence, taken as a block, and of the wall below
/// the window. Places are the <see cref="ColumnGrid"/>'s.
/// </summary>
internal sealed class Shadows(ColumnGrid grid, float halfArenaM, float sillM)
{
    private readonly List<(Body Body, Footprint Base)> _casters = [];
    private readonly List<Shadow> _inView = [];
    private Vector2 _cast;
    private Footprint _sunlit;

    public void Prepare(LensPose view, Lighting light, ReadOnlySpan<Body> bodies)
    {
        _casters.Clear();
        _inView.Clear();
        _cast = light.Cast;
        _sunlit = view.Of(new Footprint(Vector2.Zero, Vector2.UnitX, new Vector2(halfArenaM)));
        _sunlit = _sunlit with { Centre = _sunlit.Centre + (_cast * sillM) };
        if (light.Window == 0) return;
        foreach (Body body in bodies)
        {
            if (body.Shape == Shape.Fence) continue;
            Footprint footprint = view.Of(body.Footprint);
            if (body.IsRound) footprint = footprint with { Axis = _cast.Unit() };
            _casters.Add((body, footprint));
            Vector2 halfCast = _cast * (body.SizeM.Z / 2);
            (int first, int last) = grid.ColumnsOf(footprint.Centre + halfCast, body.RadiusM + halfCast.Length());
            if (first <= last) _inView.Add(new Shadow(footprint, halfCast, first, last));
        }
    }

    /// <summary>
    /// The fraction of a body that the window reaches, from a few points across it at half its height.
    /// </summary>
    public float LitFraction(Body body, Vector2 centre)
    {
        const int Points = 3;
        if (_casters.Count == 0) return 1;
        float heightM = body.SizeM.Z / 2, lit = 0;
        Vector2 step = _cast.Unit().Left() * (2 * body.RadiusM / Points);
        for (int point = -(Points / 2); point <= Points / 2; point++)
        {
            Vector2 place = centre + (step * point);
            bool shaded = _sunlit.MarginTo(place + (_cast * heightM)) > 0 && sillM > heightM;
            foreach ((Body other, Footprint footprint) in _casters)
            {
                float overM = other.SizeM.Z - heightM;
                shaded = shaded || (other != body && overM > 0 && footprint.Blocks(place, place - (_cast * overM)));
            }

            if (!shaded) lit += 1f / Points;
        }

        return lit;
    }

    /// <summary>Sets each row of a column to the fraction of it in which the floor is shaded.</summary>
    public void Cover(int column, float wallDepthM, Span<float> shaded)
    {
        shaded.Clear();
        float slope = grid.Slope(column + 0.5f);
        var ray = new Vector2(1, slope);
        if (sillM > 0)
        {
            (float from, float to) = _sunlit.Crossing(ray);
            if (from >= to) (from, to) = (wallDepthM, wallDepthM);
            Shade(slope, 0, from, shaded);
            Shade(slope, to, wallDepthM, shaded);
        }

        foreach (Shadow shadow in _inView)
        {
            if (column < shadow.FirstColumn || column > shadow.LastColumn) continue;
            (float from, float to) = shadow.Crossing(ray);
            Shade(slope, from, MathF.Min(to, wallDepthM), shaded);
        }
    }

    private void Shade(float slope, float nearM, float farM, Span<float> shaded)
    {
        if (farM <= nearM || farM <= 0) return;
        float top = grid.Row(slope, farM, 0), bottom = nearM <= 0 ? grid.Side : grid.Row(slope, nearM, 0);
        for (int y = (int)top; y < bottom; y++)
            shaded[y] = float.MinNative(1, shaded[y] + float.MinNative(bottom, y + 1) - float.MaxNative(top, y));
    }

    /// <summary>A footprint swept along the light. That is a hexagon: the overlap of three strips.</summary>
    private readonly struct Shadow(Footprint footprint, Vector2 halfCast, int firstColumn, int lastColumn)
    {
        private readonly Slab _along = Slab.Of(footprint, halfCast, footprint.Axis);
        private readonly Slab _across = Slab.Of(footprint, halfCast, footprint.Axis.Left());
        private readonly Slab _sides = Slab.Of(footprint, halfCast, halfCast.Unit().Left());

        public int FirstColumn { get; } = firstColumn;
        public int LastColumn { get; } = lastColumn;

        public (float From, float To) Crossing(Vector2 ray) =>
            _sides.Clip(ray, _across.Clip(ray, _along.Clip(ray, (0, float.MaxValue))));
    }

    private readonly record struct Slab(Vector2 Normal, float Middle, float HalfWidth)
    {
        public static Slab Of(Footprint footprint, Vector2 halfCast, Vector2 normal) => new(
            normal,
            Vector2.Dot(footprint.Centre + halfCast, normal),
            footprint.Reach(normal) + MathF.Abs(Vector2.Dot(halfCast, normal)));

        public (float From, float To) Clip(Vector2 ray, (float From, float To) run)
        {
            float perUnit = 1 / ((ray.X * Normal.X) + (ray.Y * Normal.Y));
            float first = (Middle - HalfWidth) * perUnit, second = (Middle + HalfWidth) * perUnit;
            return (
                float.MaxNative(run.From, float.MinNative(first, second)),
                float.MinNative(run.To, float.MaxNative(first, second)));
        }
    }
}
