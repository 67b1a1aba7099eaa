using BioTrack.Core.Estimation;
using BioTrack.Core.Reporting;
using BioTrack.Core.Vision;

namespace BioTrack.Core.Behaviour;

/// <summary>A point on the box that hides the target, or may.</summary>
internal sealed class Cover(Beliefs beliefs)
{
    public bool Known;
    public float X, Y;

    private readonly Beliefs _beliefs = beliefs;

    /// <summary>Takes the box that a sector of this tick shows.</summary>
    public void Take(int[] values, int sector)
    {
        Viewpoint view = _beliefs.View;
        float depthM = (float)values[Field.BoxRanges + sector] / Field.BoxStepsPerMetre;
        float leftM = depthM * (Optics.Middle - values[Field.BoxColumns + sector]) / _beliefs.Optics.FocalPx;
        X = view.X + (depthM * view.Cos) - (leftM * view.Sin);
        Y = view.Y + (depthM * view.Sin) + (leftM * view.Cos);
        Known = true;
    }

    /// <summary>Looks for a box at the column where the target should be, and nearer than it.</summary>
    public void Notice(int[] values, Gaze gaze)
    {
        if (gaze.HeightPx == 0) return;
        float bestPx = gaze.HeightPx + 8, behindSteps = (_beliefs.TargetRangeM + 0.3f) * 1.2f * Field.BoxStepsPerMetre;
        for (int sector = 0; sector < Field.Sectors; sector++)
        {
            int steps = values[Field.BoxRanges + sector];
            float offPx = values[Field.BoxColumns + sector] - gaze.Column;
            if (offPx < 0) offPx = -offPx;
            if (steps == 0 || steps > behindSteps || offPx >= bestPx) continue;
            bestPx = offPx;
            Take(values, sector);
        }
    }

    /// <summary>Moves to the point of the same box that is nearest to the robot, so that it leads the way round.</summary>
    public void Follow()
    {
        const float SameBoxM = 0.3f;
        ObstacleMap map = _beliefs.Obstacles;
        float[] xs = map.X, ys = map.Y;
        float fromX = _beliefs.Odometry.X, fromY = _beliefs.Odometry.Y, oldX = X, oldY = Y, least = float.MaxValue;
        for (int point = map.Count - 1; point >= 0; point--)
        {
            float x = xs[point] - oldX, y = ys[point] - oldY;
            if ((x * x) + (y * y) > SameBoxM * SameBoxM) continue;
            x = xs[point] - fromX;
            y = ys[point] - fromY;
            if ((x = (x * x) + (y * y)) >= least) continue;
            least = x;
            X = xs[point];
            Y = ys[point];
        }
    }
}
