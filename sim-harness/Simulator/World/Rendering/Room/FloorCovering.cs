using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Rendering.Room;

/// <summary>A texture laid on the floor at some scale and angle, in true perspective.</summary>
internal sealed class FloorCovering
{
    private readonly Texture _texture;
    private readonly Vector2 _axis;
    private readonly float _texelsPerMetre;
    private readonly Vector4 _plain, _perLevel;
    private readonly bool _isPanorama;

    // For each row, the copy of the texture that is as coarse as its pixels.
    private readonly Texture[] _levels;

    private FloorCovering(Texture texture, float angle, float texelsPerMetre, Paint? colour, float contrast, int side)
    {
        (_texture, _axis, _texelsPerMetre) = (texture, Planar.Direction(angle), texelsPerMetre);
        Vector4 rgb = colour?.Rgb ?? Vector4.Zero;
        (_plain, _perLevel, _isPanorama) =
            (rgb * (1 - contrast), rgb * contrast / FloorTextures.Neutral, colour is null);
        _levels = new Texture[side];
    }

    public static FloorCovering Floor(Scenario scenario, Backdrop backdrop, int seed, int side)
    {
        (FloorSpec floor, float sizeM) = (scenario.Room.Floor, scenario.ArenaSizeM);
        if (floor.Kind == FloorKind.Panorama)
            return new(backdrop.Floor(sizeM), Backdrop.Turn(seed), Backdrop.FloorTexelsPerMetre(sizeM), null, 1, side);

        // Floors are laid along a wall, or now and then across the corners.
        var random = new SeededRandom(seed, "floor");
        float angle = random.Below(2) * MathF.PI / 2 + (random.Chance(0.2f) ? MathF.PI / 4 : 0);
        return new FloorCovering(
            FloorTextures.Of(floor.Kind, random),
            angle,
            FloorTextures.PatternTexels / floor.PatternM,
            floor.Colour,
            floor.Contrast,
            side);
    }

    public static FloorCovering Rug(Paint colour, float angle, SeededRandom random, int side) =>
        new(
            FloorTextures.Rug(random),
            angle,
            FloorTextures.PatternTexels / random.Between(0.06f, 0.2f),
            colour,
            1,
            side);

    public void Prepare(ColumnGrid grid)
    {
        const float FlattestDescent = 0.005f;
        float riseStep = grid.Rises[grid.Side / 2].X - grid.Rises[(grid.Side / 2) + 1].X;
        for (int y = 0; y < _levels.Length; y++)
        {
            float descent = MathF.Max(FlattestDescent, -grid.Rises[y].X), depthM = grid.HeightM / descent;
            float areaM2 = depthM * grid.SlopeStep * depthM * riseStep / descent;
            _levels[y] = _texture.Halved(MathF.ILogB(areaM2 * _texelsPerMetre * _texelsPerMetre) / 2);
        }
    }

    /// <summary>Fills rows of a column with the floor's RGB at the given depths along a ray in the arena.</summary>
    public void Draw(Vector2 lens, Vector2 ray, int firstRow, ReadOnlySpan<float> depthsM, Span<Vector4> rows)
    {
        Vector2 origin = lens.Into(_axis) * _texelsPerMetre, step = ray.Into(_axis) * _texelsPerMetre;
        ReadOnlySpan<Texture> levels = _levels.AsSpan(firstRow, rows.Length);
        if (_isPanorama)
        {
            origin += new Vector2(Backdrop.FloorTexels / 2);
            for (int y = 0; y < rows.Length; y++)
                rows[y] =
                    Yuv.ToRgb(levels[y].Sample(origin.X + (step.X * depthsM[y]), origin.Y + (step.Y * depthsM[y])));
            return;
        }

        (Vector4 plain, Vector4 perLevel) = (_plain, _perLevel);
        for (int y = 0; y < rows.Length; y++)
        {
            // A texture wraps round in Y by itself.
            float x = origin.X + (step.X * depthsM[y]);
            x -= FloorTextures.Side * MathF.Floor(x * (1f / FloorTextures.Side));
            rows[y] = plain + (perLevel * levels[y].Sample(x, origin.Y + (step.Y * depthsM[y])));
        }
    }
}
