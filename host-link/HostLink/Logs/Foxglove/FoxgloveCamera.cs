using System.Runtime.InteropServices;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Settings;
using SkiaSharp;

namespace BioTrack.HostLink.Logs.Foxglove;

/// <summary>The camera as the robot's settings describe it, and the pictures of what vision found with it.</summary>
internal sealed record FoxgloveCamera(
    double FocalPx, double PixelAspect, double HorizonRow, double HeightM, double AheadM, int MotionThreshold)
{
    private const double MiddleColumn = FrameFormat.Width / 2.0, MarkThicknessPx = 0.5, PointerPx = 8;
    private const string FoveaColour = "#ffffff", SeenColour = "#ffd400", MotionColour = "#ff3df0";

    /// <summary>ESTMD's response is white from this many times its threshold.</summary>
    private const int FullResponse = 4;

    /// <summary>A camera's own frame has x to the right, y down and z ahead.</summary>
    private static readonly FoxgloveQuaternion LookingAhead = new(-0.5, 0.5, -0.5, 0.5);

    public static FoxgloveCamera Of(SettingsEntry? settings)
    {
        int Value(int setting) => settings?.ValueOf(setting) ?? SettingText.All[setting].Default;
        SettingInfo view = SettingText.All[Setting.FieldOfViewDeg];
        double viewDeg = Math.Clamp(Value(Setting.FieldOfViewDeg), view.Min, view.Max);
        return new(
            Math.Round(MiddleColumn / Math.Tan(double.DegreesToRadians(viewDeg / 2)), 2),
            Value(Setting.PixelAspectPercent) / 100.0,
            Value(Setting.HorizonRow) + (Value(Setting.HorizonTrimPercent) / 100.0),
            Value(Setting.CameraHeightMm) / 1000.0,
            Value(Setting.CameraAheadMm) / 1000.0,
            Math.Max(1, Value(Setting.MotionThreshold)));
    }

    public FrameTransforms Mount(FoxgloveTime time) =>
        new([new(time, FoxgloveScene.RobotFrame(0), ImageEntry.CameraFrame, new(AheadM, 0, HeightM), LookingAhead)]);

    /// <summary>The robot's own model: a level pinhole camera whose principal point is on the horizon.</summary>
    public CameraCalibrationMessage Calibration(FoxgloveTime time)
    {
        double focalRows = Math.Round(FocalPx * PixelAspect, 2);
        return new(
            time, ImageEntry.CameraFrame, FrameFormat.Width, FrameFormat.Height, "plumb_bob", [0, 0, 0, 0, 0],
            [FocalPx, 0, MiddleColumn, 0, focalRows, HorizonRow, 0, 0, 1],
            [1, 0, 0, 0, 1, 0, 0, 0, 1],
            [FocalPx, 0, MiddleColumn, 0, 0, focalRows, HorizonRow, 0, 0, 0, 1, 0]);
    }

    /// <summary>What a tick found in its own frame.</summary>
    public ImageAnnotations Marks(TickEntry tick, FoxgloveTime time)
    {
        double Value(int field) => TickJson.InUnits(field, tick.Values[field]);
        List<PointsAnnotation> marks = [];
        void Add(PointsAnnotationType type, string colour, params AnnotationPoint[] points) =>
            marks.Add(new(time, type, points, FoxgloveColour.Of(colour), MarkThicknessPx));
        void Box(string colour, double left, double top, double width, double height) => Add(
            PointsAnnotationType.LineLoop, colour,
            new(left, top), new(left + width, top), new(left + width, top + height), new(left, top + height));
        void Pointer(string colour, double column, double top) =>
            Add(PointsAnnotationType.LineStrip, colour, new(column, top), new(column, top + PointerPx));

        if (Value(Field.FoveaWidth) > 0)
            Box(FoveaColour,
                Value(Field.FoveaLeft), Value(Field.FoveaTop), Value(Field.FoveaWidth), Value(Field.FoveaHeight));
        (double seenWidth, double seenHeight) = (Value(Field.SeenWidth), Value(Field.SeenHeight));
        if (Value(Field.Zone) != 0 && Value(Field.SeenBottom) > 0)
            Box(SeenColour,
                Value(Field.SeenColumn) - (seenWidth / 2), Value(Field.SeenBottom) - seenHeight, seenWidth, seenHeight);
        if (Value(Field.MotionResponse) > 0) Pointer(MotionColour, Value(Field.MotionColumn), top: 0);
        double bearing = double.DegreesToRadians(Value(Field.Bearing));
        double column = MiddleColumn - (FocalPx * Math.Tan(bearing));
        if (Value(Field.HasTarget) != 0 && Math.Cos(bearing) > 0 && column is >= 0 and <= FrameFormat.Width)
            Pointer(FoxgloveScene.EstimateColour, column, FrameFormat.Height - PointerPx);
        return new ImageAnnotations(marks);
    }

    /// <summary>As a PNG the size of the frame: it is mostly black, and far smaller than raw pixels.</summary>
    public CompressedImage MotionImage(MotionEntry motion, FoxgloveTime time)
    {
        using var bitmap = new SKBitmap(FrameFormat.Width, FrameFormat.Height, SKColorType.Gray8, SKAlphaType.Opaque);
        Span<byte> pixels = bitmap.GetPixelSpan();
        pixels.Clear();
        int at = motion.Top * FrameFormat.Width;
        foreach (ushort response in MemoryMarshal.Cast<byte, ushort>(motion.Data))
            pixels[at++] = byte.CreateSaturating(255 * Math.Sqrt((double)response / (FullResponse * MotionThreshold)));
        using SKPixmap pixmap = bitmap.PeekPixels();
        using SKData png = pixmap.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.NoFilters, zLibLevel: 3))!;
        return new(time, ImageEntry.CameraFrame, png.ToArray(), "png");
    }
}
