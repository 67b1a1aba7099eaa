using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Rendering.Room;

/// <summary>
/// Draws the floor below a column's wall: its covering, rugs, shadows, and the wall and window mirrored.
/// </summary>
internal sealed class FloorPass
{
    // Against the gloss: how much of the window's white is added where the floor mirrors it.
    private const float Glare = 300;

    private readonly ColumnGrid _grid;
    private readonly Shadows _shadows;
    private readonly FloorCovering _floor;
    private readonly (Footprint Place, FloorCovering Covering)[] _rugs;
    private readonly float _gloss;
    private readonly float[] _depthsM, _shaded, _glosses;
    private readonly Vector4[] _rugRows;
    private LensPose _lens;
    private Lighting _light;

    public FloorPass(Scenario scenario, Backdrop backdrop, int seed, ColumnGrid grid, Shadows shadows)
    {
        FloorSpec spec = scenario.Room.Floor;
        (_grid, _shadows, _gloss) = (grid, shadows, spec.Gloss);
        _floor = FloorCovering.Floor(scenario, backdrop, seed, grid.Side);
        var random = new SeededRandom(seed, "rugs");
        _rugs = [.. Enumerable.Range(0, spec.Rugs).Select(_ => AnyRug(scenario.ArenaSizeM, spec.RugColour, random))];
        (_depthsM, _shaded, _glosses) = (new float[grid.Side], new float[grid.Side], new float[grid.Side]);
        _rugRows = new Vector4[grid.Side];
    }

    public void Prepare(LensPose lens, Lighting light)
    {
        (_lens, _light) = (lens, light);
        _floor.Prepare(_grid);
        foreach ((_, FloorCovering rug) in _rugs) rug.Prepare(_grid);
    }

    /// <summary>How strongly the floor mirrors at a row of the column drawn last.</summary>
    public float GlossAt(float row) => _glosses[Math.Min((int)row, _glosses.Length - 1)];

    /// <param name="column">Holds the wall already, down to and including the row of its foot.</param>
    public void Draw(int index, float wallDepthM, Span<Vector4> column)
    {
        float slope = _grid.Slope(index + 0.5f), footRow = _grid.Row(slope, wallDepthM, 0);
        int first = (int)footRow;
        if (first == column.Length) return;
        Vector4 wallAtFoot = column[first];

        float heightM = _grid.HeightM, flattest = -heightM / wallDepthM;
        (Vector2[] rises, float[] depthsM) = (_grid.Rises, _depthsM);
        for (int y = first; y < depthsM.Length; y++)
            depthsM[y] = -heightM / float.MinNative(flattest, rises[y].X + (rises[y].Y * slope));
        Vector2 ray = _lens.Ray(slope);
        _floor.Draw(_lens.Position, ray, first, depthsM.AsSpan(first), column[first..]);
        Array.Fill(_glosses, _gloss);
        foreach ((Footprint place, FloorCovering rug) in _rugs) DrawRug(_lens.Of(place), rug, slope, first, column);

        _shadows.Cover(index, wallDepthM, _shaded);
        Illuminate(slope, footRow, column);
        column[first] = Yuv.Mix(column[first], wallAtFoot, footRow - first);
    }

    private (Footprint, FloorCovering) AnyRug(float arenaSizeM, Paint colour, SeededRandom random)
    {
        Vector2 halfSizeM = new Vector2(random.Between(0.12f, 0.28f), random.Between(0.08f, 0.2f)) * arenaSizeM;
        float reachM = (arenaSizeM / 2) - halfSizeM.Length(), angle = random.Angle();
        var centre = new Vector2(random.Between(-reachM, reachM), random.Between(-reachM, reachM));
        return (
            new Footprint(centre, Planar.Direction(angle), halfSizeM),
            FloorCovering.Rug(colour, angle, random, _grid.Side));
    }

    private void DrawRug(Footprint place, FloorCovering rug, float slope, int firstFloorRow, Span<Vector4> column)
    {
        (float nearM, float farM) = place.Crossing(new Vector2(1, slope));
        if (nearM >= farM) return;
        float top = MathF.Max(firstFloorRow, _grid.Row(slope, farM, 0));
        float bottom = nearM <= 0 ? column.Length : _grid.Row(slope, nearM, 0);
        if (top >= bottom) return;
        Range rows = (int)top..(int)MathF.Ceiling(bottom);
        rug.Draw(_lens.Position, _lens.Ray(slope), (int)top, _depthsM.AsSpan(rows), _rugRows.AsSpan(rows));
        for (int y = (int)top; y < bottom; y++)
        {
            float covered = float.MinNative(bottom, y + 1) - float.MaxNative(top, y);
            column[y] = Yuv.Mix(column[y], _rugRows[y], covered);
            _glosses[y] *= 1 - covered;
        }
    }

    private void Illuminate(float slope, float footRow, Span<Vector4> column)
    {
        float lit = _light.OnRoom(Vector3.UnitZ, 1), lost = lit - _light.OnRoom(Vector3.UnitZ, 0);
        float glare = Glare * _light.Window * _light.Highlight(Vector3.UnitZ, new Vector2(1, slope).Unit());
        int first = (int)footRow, mirror = (int)(2 * footRow) - 1, lastWall = Math.Max(0, first - 1);
        (float[] shaded, float[] glosses) = (_shaded, _glosses);
        for (int y = first; y < column.Length; y++)
        {
            Vector4 mirrored = column[Math.Clamp(mirror - y, 0, lastWall)] + new Vector4(glare * (1 - shaded[y]));
            column[y] = Yuv.Mix(column[y] * (lit - (lost * shaded[y])), mirrored, glosses[y]);
        }
    }
}
