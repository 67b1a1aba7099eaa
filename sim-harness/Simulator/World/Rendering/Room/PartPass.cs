using System.Runtime.InteropServices;
using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World.Rendering.Room;

/// <summary>
/// Draws the bodies' parts over a column, with their images in a glossy floor. Several rays a column, each at its own
/// moment of the exposure, give soft sides and the blur of a body's own motion.
/// </summary>
internal sealed class PartPass(ColumnGrid grid, Shadows shadows, FloorPass floor, float exposureS)
{
    private const int Rays = 4, MostSphereBands = 12;
    private const float NearestM = 0.002f;

    // Against a body's gloss: the white that every face gains, that a top gains at a grazing angle, and a highlight.
    private const float Sheen = 0.1f, GrazingSheen = 0.5f, Highlight = 1.3f;

    private static readonly Vector4 White = new(255, 255, 255, 0);

    // Each ray's moment, as a fraction of the exposure. It is uncorrelated with the ray's place.
    private static readonly float[] Moments = [-0.125f, 0.375f, -0.375f, 0.125f];

    private readonly ColumnCompositor _compositor = new(grid.Side, Rays);
    private readonly List<Placed> _inView = [];
    private readonly List<int> _inColumn = [];
    private Lighting _light;

    public void Prepare(LensPose lens, Lighting light, ReadOnlySpan<Body> bodies)
    {
        _light = light;
        _inView.Clear();
        foreach (Body body in bodies)
        {
            Footprint whole = lens.Of(body.Footprint);
            Vector2 sweepM = body.Velocity.Into(lens.Ahead) * exposureS;
            float? lit = null;
            foreach (Part part in body.Parts)
            {
                Footprint footprint = part.On(whole);
                (int first, int last) = grid.ColumnsOf(footprint.Centre, part.RadiusM + (sweepM.Length() / 2));
                if (first > last) continue;
                lit ??= shadows.LitFraction(body, whole.Centre);
                _inView.Add(new Placed(part, footprint, sweepM, lit.Value, body.Gloss, first, last));
            }
        }
    }

    public void Draw(int index, Span<Vector4> column)
    {
        ReadOnlySpan<Placed> inView = CollectionsMarshal.AsSpan(_inView);
        _inColumn.Clear();
        for (int part = 0; part < inView.Length; part++)
            if (index >= inView[part].FirstColumn && index <= inView[part].LastColumn) _inColumn.Add(part);
        if (_inColumn.Count == 0) return;

        for (int ray = 0; ray < Rays; ray++)
        {
            var direction = new Vector2(1, grid.Slope(index + ((ray + 0.5f) / Rays)));
            foreach (int part in CollectionsMarshal.AsSpan(_inColumn))
            {
                ref readonly Placed placed = ref inView[part];
                Vector2 moved = placed.SweepM * Moments[ray];
                if (placed.Part.Form == PartForm.Box) CastAtBox(placed, moved, direction);
                else CastAtRound(placed, placed.Footprint.Centre + moved, direction);
            }

            _compositor.EndRay();
        }

        _compositor.EndColumn(column);
    }

    private void CastAtBox(in Placed placed, Vector2 moved, Vector2 ray)
    {
        (float nearM, float farM) = placed.Footprint.Crossing(-moved, ray, out Vector2 normal);
        if (nearM < farM && nearM > NearestM) AddUpright(placed, ray, nearM, farM, normal);
    }

    private void CastAtRound(in Placed placed, Vector2 centre, Vector2 ray)
    {
        float length = ray.Length(), radiusM = placed.Part.HalfSize.X;
        Vector2 look = ray / length, seen = centre.Into(look);
        float chordSquared = (radiusM * radiusM) - (seen.Y * seen.Y);
        if (chordSquared <= 0) return;
        float halfChordM = MathF.Sqrt(chordSquared), nearM = (seen.X - halfChordM) / length;
        if (nearM <= NearestM) return;
        if (placed.Part.Form == PartForm.Sphere)
        {
            AddSphere(placed, ray, seen, halfChordM);
            return;
        }

        Vector2 normal = (new Vector2(-halfChordM, -seen.Y) / radiusM).OutOf(look);
        AddUpright(placed, ray, nearM, (seen.X + halfChordM) / length, normal);
    }

    private void AddUpright(in Placed placed, Vector2 ray, float nearM, float farM, Vector2 normal)
    {
        float slope = ray.Y, middleM = placed.Part.Centre.Z;
        float bottomM = middleM - placed.Part.HalfSize.Z, topM = middleM + placed.Part.HalfSize.Z;
        float top = grid.Row(slope, nearM, topM), bottom = grid.Row(slope, nearM, bottomM);
        Vector4 side = Shaded(placed, placed.Part.Paint, new Vector3(normal, 0), ray);
        _compositor.Add(nearM, top, bottom, side);
        AddMirrored(slope, nearM, bottomM, topM, side);

        // A level face counts as being at its far edge, so that what stands on it is drawn first.
        if (topM < grid.HeightM)
            _compositor.Add(
                farM, grid.Row(slope, farM, topM), top, Shaded(placed, placed.Part.Paint, Vector3.UnitZ, ray));
        else if (bottomM > grid.HeightM)
            _compositor.Add(
                farM, bottom, grid.Row(slope, farM, bottomM), Shaded(placed, placed.Part.Paint, -Vector3.UnitZ, ray));
    }

    /// <summary>
    /// The column's plane cuts a circle from the sphere. Its outline is exact, and it is shaded in bands.
    /// </summary>
    /// <param name="seen">The sphere's centre: X along the ray and Y to its left.</param>
    private void AddSphere(in Placed placed, Vector2 ray, Vector2 seen, float cutM)
    {
        float length = ray.Length(), slope = ray.Y, depthM = seen.X / length, radiusM = placed.Part.HalfSize.X;
        float aboveM = placed.Part.Centre.Z - grid.HeightM, divisor = (seen.X * seen.X) - (cutM * cutM);
        float middleM = grid.HeightM + (seen.X * seen.X * aboveM / divisor);
        float halfM = seen.X * cutM * MathF.Sqrt(divisor + (aboveM * aboveM)) / divisor;
        float top = grid.Row(slope, depthM, middleM + halfM), bottom = grid.Row(slope, depthM, middleM - halfM);
        int bands = Math.Min(MostSphereBands, 2 + (2 * (int)((bottom - top) / 6)));
        float nearM = depthM - (cutM / length);
        Vector2 look = ray / length;
        for (int band = 0; band < bands; band++)
        {
            float up = 1 - ((2f * band + 1) / bands), lowerM = middleM + (halfM * (up - (1f / bands)));
            Vector2 across = new Vector2(-cutM * MathF.Sqrt(1 - (up * up)), -seen.Y).OutOf(look);
            Paint paint = up > 0 ? placed.Part.UpperPaint : placed.Part.Paint;
            Vector4 colour = Shaded(placed, paint, new Vector3(across, cutM * up) / radiusM, ray);
            bottom = grid.Row(slope, depthM, lowerM);
            _compositor.Add(nearM, top, bottom, colour);
            AddMirrored(slope, depthM, MathF.Max(0, lowerM), lowerM + (2 * halfM / bands), colour);
            top = bottom;
        }
    }

    private void AddMirrored(float slope, float depthM, float bottomM, float topM, Vector4 colour)
    {
        float top = grid.Row(slope, depthM, -bottomM), gloss = floor.GlossAt(top);
        if (gloss > 0) _compositor.Add(depthM, top, grid.Row(slope, depthM, -topM), colour, gloss);
    }

    private Vector4 Shaded(in Placed placed, Paint paint, Vector3 normal, Vector2 ray)
    {
        Vector4 matt = paint.Rgb * _light.OnBody(normal, placed.Lit);
        if (placed.Gloss == 0) return matt;
        float white = Sheen + (GrazingSheen * MathF.Max(0, normal.Z) * normal.Z * normal.Z)
            + (Highlight * placed.Lit * _light.Highlight(normal, ray.Unit()));
        return Yuv.Mix(matt, White, MathF.Min(1, placed.Gloss * white));
    }

    /// <summary>A part as the lens has it in this frame.</summary>
    private readonly record struct Placed(
        Part Part, Footprint Footprint, Vector2 SweepM, float Lit, float Gloss, int FirstColumn, int LastColumn);
}
