using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Rendering.Room;

/// <summary>Draws a column's wall, down to and including the row of its foot.</summary>
internal sealed class WallPass(Scenario scenario, Backdrop backdrop, int seed, ColumnGrid grid)
{
    private const float NearestM = 0.005f, SteepestSlant = 0.1f;

    // Of a photograph that papers the walls: the least and the greatest height of its horizon.
    private const float LowestHorizonM = 0.3f, HighestHorizonM = 0.9f;

    private readonly WallSpec _spec = scenario.Room.Walls;
    private readonly float _halfArenaM = scenario.ArenaSizeM / 2, _turn = Backdrop.Turn(seed);
    private readonly float _horizonM = new SeededRandom(seed, "wallpaper").Between(LowestHorizonM, HighestHorizonM);

    /// <returns>The wall's depth.</returns>
    public float Draw(int index, LensPose lens, Lighting light, Span<Vector4> column)
    {
        float slope = grid.Slope(index + 0.5f);
        Vector2 ray = lens.Ray(slope);
        float depthM = MathF.Max(NearestM, Planar.ExitFromSquare(lens.Position, ray, _halfArenaM));
        Vector2 hit = lens.Position + (ray * depthM);
        Vector2 outward = MathF.Abs(hit.X) > MathF.Abs(hit.Y)
            ? new Vector2(MathF.CopySign(1, hit.X), 0)
            : new Vector2(0, MathF.CopySign(1, hit.Y));
        float brightness = light.OnRoom(new Vector3(-outward.Into(lens.Ahead), 0), 1);
        Span<Vector4> wall = column[..Math.Min(column.Length, (int)grid.Row(slope, depthM, 0) + 1)];

        if (_spec.Kind == WallKind.Plain) wall.Fill(_spec.Colour.Rgb * brightness);
        else DrawPicture(hit, outward, Vector2.Dot(ray, outward), slope, depthM, brightness, wall);

        if (_spec.SkirtingM == 0) return depthM;
        float top = grid.Row(slope, depthM, _spec.SkirtingM);
        Vector4 skirting = _spec.SkirtingColour.Rgb * brightness;
        for (int y = (int)top; y < wall.Length; y++)
            wall[y] = Yuv.Mix(wall[y], skirting, float.MinNative(1, y + 1 - top));
        return depthM;
    }

    private void DrawPicture(
        Vector2 hit, Vector2 outward, float slant, float slope, float depthM, float brightness, Span<Vector4> wall)
    {
        // A panorama is projected from the arena's centre. A photograph lies flat, a quarter of it on each wall.
        bool isProjected = _spec.Kind == WallKind.Panorama;
        float texelsPerMetre =
            isProjected ? Backdrop.TexelsPerRadian / hit.Length() : Backdrop.Around / (8 * _halfArenaM);
        float round = isProjected
            ? (hit.Angle() - _turn) * Backdrop.TexelsPerRadian
            : ((outward.Angle() - _turn) * Backdrop.TexelsPerRadian)
                + (Vector2.Dot(hit, outward.Left()) * texelsPerMetre);
        float atLens =
            Backdrop.HorizonTexel + ((grid.HeightM - (isProjected ? Lens.HeightM : _horizonM)) * texelsPerMetre);

        float texelsPerRise = depthM * texelsPerMetre;
        float texelsPerPixel = texelsPerRise * grid.SlopeStep / Math.Clamp(slant, SteepestSlant, 1);
        Texture level = backdrop.Walls.Halved(MathF.ILogB(texelsPerPixel));
        ReadOnlySpan<Vector2> rises = grid.Rises.AsSpan(0, wall.Length);
        for (int y = 0; y < wall.Length; y++)
        {
            float up = atLens + ((rises[y].X + (rises[y].Y * slope)) * texelsPerRise);
            wall[y] = Yuv.ToRgb(level.Sample(up, round)) * brightness;
        }
    }
}
