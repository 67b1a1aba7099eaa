using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.World.Rendering.Ideal;

/// <summary>Draws the empty arena into a square picture, column by column: one ray finds each wall.</summary>
internal sealed class BackdropPass
{
    private const float NearestWallM = 0.01f;

    private readonly int _side;
    private readonly float _halfArenaM, _turn, _floorTexelsPerMetre;
    private readonly Texture _walls;

    // For each row below the horizon: how far ahead it meets the floor, and the copy that is as coarse as its pixels.
    private readonly (float DepthM, Texture Level)[] _floorRows;

    public BackdropPass(Backdrop backdrop, float arenaSizeM, float turn, int side)
    {
        (_side, _halfArenaM, _turn, _walls) = (side, arenaSizeM / 2, turn, backdrop.Walls);
        _floorTexelsPerMetre = Backdrop.FloorTexelsPerMetre(arenaSizeM);
        Texture floor = backdrop.Floor(arenaSizeM);
        _floorRows = new (float, Texture)[side / 2];
        for (int row = 0; row < _floorRows.Length; row++)
        {
            float depthM = Lens.HeightM * Lens.FocalPx / (row + 0.5f);
            float acrossM = depthM / Lens.FocalPx, alongM = depthM / (row + 0.5f);
            int halvings = (int)MathF.Log2(MathF.Sqrt(acrossM * alongM) * _floorTexelsPerMetre);
            _floorRows[row] = (depthM, floor.Halved(halvings));
        }
    }

    public void Draw(Pose camera, Span<Vector4> picture)
    {
        Vector2 ahead = Planar.Direction(camera.Heading), turn = Planar.Direction(_turn);
        Vector2 floorOrigin = (camera.Position.Into(turn) * _floorTexelsPerMetre)
            + new Vector2(Backdrop.FloorTexels / 2);
        for (int x = 0; x < _side; x++)
        {
            Vector2 ray = ahead + (ahead.Left() * (((_side / 2) - x - 0.5f) / Lens.FocalPx));
            float depthM = MathF.Max(NearestWallM, Planar.ExitFromSquare(camera.Position, ray, _halfArenaM));
            float footRow = MathF.Min((_side / 2) + (Lens.HeightM * Lens.FocalPx / depthM), _side - 0.001f);
            int lastWallRow = (int)footRow;
            Span<Vector4> column = picture.Slice(x * _side, _side);
            DrawWall(camera.Position + (ray * depthM), ray, depthM, column[..(lastWallRow + 1)]);
            Vector4 wallAtFoot = column[lastWallRow];
            DrawFloor(floorOrigin, ray.Into(turn) * _floorTexelsPerMetre, lastWallRow, column);
            column[lastWallRow] = Yuv.Mix(column[lastWallRow], wallAtFoot, footRow - lastWallRow);
        }
    }

    private void DrawWall(Vector2 hit, Vector2 ray, float depthM, Span<Vector4> column)
    {
        float texelsPerRow = depthM / (Lens.FocalPx * hit.Length()) * Backdrop.TexelsPerRadian;

        // A wall met at a slant is squeezed sideways: by the ray's slant, and less so by the projector's.
        bool onSideWall = MathF.Abs(hit.X) > MathF.Abs(hit.Y);
        float squeeze = _halfArenaM / hit.Length() / MathF.Max(0.1f, MathF.Abs(onSideWall ? ray.X : ray.Y));

        // Bilinear sampling blurs by about a texel itself, so the texels may be half a level finer than the pixels.
        float level = MathF.Max(0, MathF.Log2(texelsPerRow * MathF.Max(1, squeeze)) - 0.5f);
        Texture fine = _walls.Halved((int)level), coarse = fine.Halved(1);
        float coarseFraction = level - (int)level;
        float round = (hit.Angle() - _turn) * Backdrop.TexelsPerRadian;
        float top = Backdrop.HorizonTexel + (((_side / 2) - 0.5f) * texelsPerRow);
        for (int y = 0; y < column.Length; y++)
        {
            float up = top - (y * texelsPerRow);
            Vector4 colour = fine.Sample(up, round);
            column[y] = coarseFraction > 0 ? Yuv.Mix(colour, coarse.Sample(up, round), coarseFraction) : colour;
        }
    }

    private void DrawFloor(Vector2 origin, Vector2 ray, int firstRow, Span<Vector4> column)
    {
        for (int y = firstRow, horizon = _side / 2; y < column.Length; y++)
        {
            (float depthM, Texture level) = _floorRows[y - horizon];
            column[y] = level.Sample(origin.X + (ray.X * depthM), origin.Y + (ray.Y * depthM));
        }
    }
}
