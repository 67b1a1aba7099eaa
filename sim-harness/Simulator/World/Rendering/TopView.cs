using BioTrack.Simulator.World.Geometry;
using SkiaSharp;

namespace BioTrack.Simulator.World.Rendering;

/// <summary>The arena from above, with +X to the right and +Y up, and the paths taken so far.</summary>
internal sealed class TopView(Simulation world)
{
    private const float LineM = 0.015f, ViewReachM = 0.5f;
    private const int TicksPerDot = 10;

    private static readonly SKColor Floor = new(245, 243, 238), RobotColour = new(20, 110, 110);
    private static readonly SKColor TargetPath = new(200, 140, 0);

    private readonly List<SKPoint> _robotPath = [], _targetPath = [];

    public void ExtendPaths()
    {
        _robotPath.Add(world.Robot.Pose.Position);
        _targetPath.Add(world.Targets[0].Position);
    }

    public void Draw(SKCanvas canvas, SKRect square)
    {
        using var paint = new SKPaint { IsAntialias = true, Color = Floor, StrokeWidth = LineM };
        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.DrawRect(square, paint);
        canvas.ClipRect(square);
        canvas.Translate(square.MidX, square.MidY);
        canvas.Scale(square.Width / world.Scenario.ArenaSizeM, -square.Width / world.Scenario.ArenaSizeM);

        DrawPath(canvas, paint, _targetPath, TargetPath);
        DrawPath(canvas, paint, _robotPath, RobotColour);
        Pose robot = world.Robot.Pose;
        canvas.DrawCircle(robot.Position, Chassis.RadiusM, paint);
        foreach (float edge in (float[])[-world.Camera.Model.HalfAngle, world.Camera.Model.HalfAngle])
        {
            Vector2 reach = Planar.Direction(robot.Heading + edge) * ViewReachM;
            canvas.DrawLine(robot.Position, robot.Position + reach, paint);
        }

        foreach (Body body in world.Robot.Surroundings)
        {
            // A line as wide as the body is its footprint, and a round end makes a point a disc.
            (Vector2 centre, Vector2 axis, Vector2 half) = body.Footprint;
            paint.Color = new SKColor(body.Upper.Red, body.Upper.Green, body.Upper.Blue);
            paint.StrokeWidth = 2 * half.Y;
            paint.StrokeCap = body.IsRound ? SKStrokeCap.Round : SKStrokeCap.Butt;
            Vector2 toEnd = body.IsRound ? Vector2.Zero : axis * half.X;
            canvas.DrawLine(centre - toEnd, centre + toEnd, paint);
        }
    }

    private static void DrawPath(SKCanvas canvas, SKPaint paint, List<SKPoint> path, SKColor colour)
    {
        paint.Color = colour;
        canvas.DrawPoints(SKPointMode.Polygon, [.. path], paint);
        for (int tick = 0; tick < path.Count; tick += TicksPerDot) canvas.DrawCircle(path[tick], 1.5f * LineM, paint);
    }
}
