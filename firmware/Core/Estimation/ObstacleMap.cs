using BioTrack.Core.Reporting;
using BioTrack.Core.Vision;

namespace BioTrack.Core.Estimation;

/// <summary>
/// Points on the near obstacles. The camera is narrow, so a box has left the view by the time the robot passes it.
/// What is in view is replaced by what is seen now, and the rest fades before odometry has drifted far.
/// </summary>
internal sealed class ObstacleMap(Optics optics, Viewpoint view)
{
    private const int Capacity = 28;
    private const int KeepMs = 4000;
    private const float FarthestM = 1.4f, SpacingM = 0.07f;
    private const float SectorPx = FrameFormat.Width / Field.Sectors;

    /// <summary>A box is taken to go on this far behind its outline, where the camera cannot see.</summary>
    private const float UnseenDepthM = 0.15f;

    public readonly float[] X = new float[Capacity], Y = new float[Capacity];
    public int Count;

    private readonly Optics _optics = optics;
    private readonly Viewpoint _view = view;

    /// <summary>When each point is forgotten. Negative for one that was felt, which no view disproves.</summary>
    private readonly int[] _untilMs = new int[Capacity];

    private int _nowMs;

    public void Clear() => Count = _nowMs = 0;

    public void Update(int[] values, int elapsedMs)
    {
        _nowMs = Count == 0 ? 0 : _nowMs + elapsedMs;
        if (Count != 0) Forget(values);
        if (values[Field.ObstacleShare] != 0) Remember(values);
    }

    /// <summary>Adds an obstacle that the camera does not show as one.</summary>
    public void AddFelt(float x, float y) => Add(x, y, -(_nowMs + KeepMs));

    private void Forget(int[] values)
    {
        float[] xs = X, ys = Y;
        int[] untilMs = _untilMs;
        float fromX = _view.X, fromY = _view.Y, cos = _view.Cos, sin = _view.Sin, sectorsPerSlope = _optics.FocalPx / SectorPx;
        int count = Count, nowMs = _nowMs;
        for (int point = count - 1; point >= 0; point--)
        {
            int until = untilMs[point];
            if (until > nowMs)
            {
                float x = xs[point] - fromX, y = ys[point] - fromY, aheadM = (x * cos) + (y * sin);
                if (aheadM < 0.03f) continue;
                float sector = (Field.Sectors / 2) + (sectorsPerSlope * ((x * sin) - (y * cos)) / aheadM);
                if (sector is < 0 or >= Field.Sectors || values[Field.BoxColumns + (int)sector] == 0) continue;
            }
            else if (-until > nowMs)
            {
                continue;
            }

            count--;
            xs[point] = xs[count];
            ys[point] = ys[count];
            untilMs[point] = untilMs[count];
        }

        Count = count;
    }

    private void Remember(int[] values)
    {
        float fromX = _view.X, fromY = _view.Y, cos = _view.Cos, sin = _view.Sin, focalPx = _optics.FocalPx;
        float lastLeftM = float.MaxValue, lastDepthM = 0;
        int untilMs = _nowMs + KeepMs;
        for (int sector = 0; sector < Field.Sectors; sector++)
        {
            float depthM = (float)values[Field.BoxRanges + sector] / Field.BoxStepsPerMetre;
            if (depthM is 0 or > FarthestM) continue;
            bool outline = (sector > 0 && IsClear(values, sector - 1)) || (sector < Field.Sectors - 1 && IsClear(values, sector + 1));
            float slope = (Optics.Middle - 0.5f - values[Field.BoxColumns + sector]) / focalPx, leftM = depthM * slope;
            if (!outline && lastLeftM - leftM < SpacingM && depthM - lastDepthM is < SpacingM and > -SpacingM) continue;
            lastLeftM = leftM;
            lastDepthM = depthM;
            float x = cos - (slope * sin), y = sin + (slope * cos);
            Add(fromX + (x * depthM), fromY + (y * depthM), untilMs);
            if (outline) Add(fromX + (x * (depthM + UnseenDepthM)), fromY + (y * (depthM + UnseenDepthM)), untilMs);
        }
    }

    private static bool IsClear(int[] values, int sector) =>
        values[Field.BoxRanges + sector] == 0 && values[Field.BoxColumns + sector] != 0;

    private void Add(float x, float y, int untilMs)
    {
        int point = Count < Capacity ? Count++ : Farthest();
        X[point] = x;
        Y[point] = y;
        _untilMs[point] = untilMs;
    }

    private int Farthest()
    {
        float[] xs = X, ys = Y;
        float fromX = _view.X, fromY = _view.Y, most = 0;
        int farthest = 0;
        for (int point = 0; point < Capacity; point++)
        {
            float x = xs[point] - fromX, y = ys[point] - fromY;
            if ((x = (x * x) + (y * y)) <= most) continue;
            most = x;
            farthest = point;
        }

        return farthest;
    }
}
