using System.Runtime.CompilerServices;

namespace BioTrack.Simulator.World.Rendering.Room;

/// <summary>
/// The fan of upright planes through the lens along which one frame is drawn. Whatever stands upright fills a run of
/// rows in such a plane, however the camera is tilted. The rows are the frame's own, so pitch is exact, and roll, the
/// rolling shutter and the blur of a turn all come down to sliding and smearing each row.
/// </summary>
/// <remarks>
/// Places are measured from the lens, X straight ahead and Y to the left. A column's slope is its Y over X, and a
/// depth is an X.
/// </remarks>
internal sealed class ColumnGrid(Pinhole camera, int side)
{
    private const float NearestM = 1e-4f;

    private readonly float _half = side / 2f;
    private Vector3 _forward, _up;
    private float _leftSlope;

    public int Side { get; } = side;
    public int MaxColumns { get; } = 2 * side;
    public float HeightM { get; } = camera.HeightM;
    public int Columns { get; private set; }

    /// <summary>The difference in slope between neighbouring columns.</summary>
    public float SlopeStep { get; private set; }

    /// <summary>For each row: its ray rises by X + Y times the column's slope, for each metre of depth.</summary>
    public Vector2[] Rises { get; } = new Vector2[side];

    /// <summary>For each row of the frame: the column at its left edge, and the columns that a pixel spans.</summary>
    public (float First, float PerPixel)[] Rows { get; } = new (float, float)[side];

    /// <summary>The columns that the turn sweeps during the exposure.</summary>
    public float BlurColumns { get; private set; }

    /// <param name="dip">Further pitch, from the body's rocking.</param>
    /// <param name="exposureTurn">The robot's turn during one row's exposure.</param>
    /// <param name="readoutTurn">Its turn between the top row and the bottom one.</param>
    public void Aim(float dip, float exposureTurn, float readoutTurn)
    {
        (_forward, Vector3 left, _up) = (camera with { Pitch = camera.Pitch + dip }).Axes();
        Vector3 toEdge = left * (_half / camera.FocalXPx);
        (float most, float least) = (float.MinValue, float.MaxValue);
        Span<(float Left, float Right)> edges = stackalloc (float, float)[Side];
        for (int y = 0; y < Side; y++)
        {
            float above = (_half - y - 0.5f) / camera.FocalYPx, turn = readoutTurn * (y + 0.5f - _half) / Side;
            Rises[y] = new Vector2((above * _forward.X) - _up.X, -_up.Y) / (_up.Z - (above * _forward.Z));
            Vector3 middle = _forward + (_up * above), from = middle + toEdge, to = middle - toEdge;
            edges[y] = ((from.Y / from.X) + turn, (to.Y / to.X) + turn);
            (most, least) = (MathF.Max(most, edges[y].Left), MathF.Min(least, edges[y].Right));
        }

        // Whole columns of margin keep a level camera's columns on its pixels.
        float blur = MathF.Abs(exposureTurn);
        SlopeStep = MathF.Max(1 / camera.FocalXPx, (most - least + blur) / (MaxColumns - 6));
        BlurColumns = blur / SlopeStep;
        int margin = (int)(BlurColumns / 2) + 1;
        _leftSlope = most + (margin * SlopeStep);
        Columns = (int)((most - least) / SlopeStep) + (2 * margin) + 1;
        for (int y = 0; y < Side; y++)
            Rows[y] = ((_leftSlope - edges[y].Left) / SlopeStep, (edges[y].Left - edges[y].Right) / SlopeStep / Side);
    }

    public float Slope(float column) => _leftSlope - (column * SlopeStep);

    /// <summary>The row, between 0 and the side, of a point at a depth and a height above the floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Row(float slope, float depthM, float heightM)
    {
        float aboveM = heightM - HeightM;
        float along = float.MaxNative(NearestM, (_forward.X * depthM) + (_forward.Z * aboveM));
        float row = _half - (camera.FocalYPx * (((_up.X + (_up.Y * slope)) * depthM) + (_up.Z * aboveM)) / along);
        return float.ClampNative(row, 0, Side);
    }

    /// <summary>
    /// The columns that a circle on the floor may touch. The first is beyond the last if there are none.
    /// </summary>
    public (int First, int Last) ColumnsOf(Vector2 centre, float radiusM)
    {
        float depthM = centre.X + radiusM;
        if (depthM <= 0) return (1, 0);
        float most = Slope(0), least = Slope(Columns), leftM = centre.Y + radiusM, rightM = centre.Y - radiusM;
        if (centre.X > 1.01f * radiusM)
        {
            float tangent = radiusM * MathF.Sqrt(centre.LengthSquared() - (radiusM * radiusM));
            float divisor = (centre.X * centre.X) - (radiusM * radiusM);
            most = MathF.Min(most, ((centre.X * centre.Y) + tangent) / divisor);
            least = MathF.Max(least, ((centre.X * centre.Y) - tangent) / divisor);
        }
        else if (rightM > 0)
        {
            least = MathF.Max(least, rightM / depthM);
        }
        else if (leftM < 0)
        {
            most = MathF.Min(most, leftM / depthM);
        }

        return most < least
            ? (1, 0)
            : ((int)((_leftSlope - most) / SlopeStep), (int)((_leftSlope - least) / SlopeStep));
    }
}
