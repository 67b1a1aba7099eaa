using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.Media;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Rendering;
using SkiaSharp;

namespace BioTrack.Simulator.Chases;

/// <summary>Writes one picture a tick: the frame with the fovea, the arena from above, and a caption.</summary>
internal sealed class FrameWriter
{
    private const int Zoom = 4, SidePx = Zoom * FrameFormat.Width, CaptionPx = 24;

    private readonly string _folder;
    private readonly TopView _top;
    private int _count;

    public FrameWriter(string folder, Simulation world)
    {
        if (File.Exists(folder)) throw new InputException($"{folder}: is a file, not a folder.");
        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
            throw new InputException($"{folder}: is not empty. Name a new folder, so that two chases do not mix.");
        (_folder, _top) = (folder, new TopView(world));
    }

    public void Write(ChaseTick tick)
    {
        if (tick.RobotIndex > 0) return;
        using var bitmap = new SKBitmap(2 * SidePx, SidePx + CaptionPx);
        using var canvas = new SKCanvas(bitmap);
        using var paint = new SKPaint { Color = SKColors.White, IsStroke = true };
        canvas.Clear(SKColors.Black);
        using SKBitmap frame = ImageFile.ToBitmap(Yuv.ToImage(tick.SensorInputs.Frame));
        if (tick.SensorInputs.HasFrame) canvas.DrawBitmap(frame, SKRect.Create(SidePx, SidePx));
        if (tick.Telemetry is [_, ..] values)
        {
            (int left, int top) = (Zoom * values[Field.FoveaLeft], Zoom * values[Field.FoveaTop]);
            canvas.DrawRect(left, top, Zoom * values[Field.FoveaWidth], Zoom * values[Field.FoveaHeight], paint);
        }

        _top.ExtendPaths();
        _top.Draw(canvas, SKRect.Create(SidePx, 0, SidePx, SidePx));
        using var font = new SKFont(SKTypeface.Default, CaptionPx * 0.6f);
        paint.IsStroke = false;
        canvas.DrawText(Caption(tick), CaptionPx / 4, SidePx + (CaptionPx * 0.7f), SKTextAlign.Left, font, paint);
        string path = Path.Join(_folder, $"{++_count:D5}.png");
        OutputFile.Write(path, file => bitmap.Encode(file, SKEncodedImageFormat.Png, 100));
    }

    private static string Caption(ChaseTick tick)
    {
        (Simulation world, int[] values) = (tick.World, tick.Telemetry);
        Vector2 target = world.Target.Position;
        string sight = world.Sight.Hidden ? "hidden" : world.Sight.InView ? "in view" : "out of view";
        float bearingDeg = float.RadiansToDegrees(world.Robot.Pose.BearingTo(target));
        string truth = $"{world.TimeMs / 1000.0:F1} s   target at {bearingDeg:F0}°, "
            + $"{world.Robot.Pose.DistanceTo(target):F2} m, {sight}";
        if (values.Length == 0) return truth;
        string estimate = values[Field.HasTarget] == 0
            ? ""
            : $" at {values[Field.Bearing] / 100.0:F0}°, {values[Field.Range] / 1000.0:F2} m";
        return $"{truth}   |   {(Mode)values[Field.Mode]}{estimate}, λ {values[Field.Resemblance]}";
    }
}
