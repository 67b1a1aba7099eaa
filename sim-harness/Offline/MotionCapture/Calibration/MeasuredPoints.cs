using BioTrack.Files;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>A mark measured in the arena, where one camera shows it, and the line of the file that says so.</summary>
internal sealed record MeasuredPoint(Vec3 Position, Pixel Pixel, long Line);

/// <summary>What a user measured to calibrate one camera.</summary>
internal sealed record MeasuredPoints(string Source, string Camera, int Width, int Height, List<MeasuredPoint> Points)
{
    private const int MaxPerCamera = 2000;
    private const double MaxMetres = 1e6;

    /// <param name="sizeOf">The image size of a camera whose rows have no width and height.</param>
    public static IReadOnlyList<MeasuredPoints> Read(string path, Func<string, (int Width, int Height)?> sizeOf)
    {
        using var table = new CsvTable(InputFile.Open(path), path, "camera", "x", "y", "z", "u", "v");
        var cameras = new OrderedDictionary<string, MeasuredPoints>(StringComparer.OrdinalIgnoreCase);
        while (table.Read())
        {
            string name = table.Text("camera");
            if (name.Length == 0 || name.Any(char.IsControl)) throw table.Fault("camera needs a name of plain text.");
            if (!cameras.TryGetValue(name, out MeasuredPoints? camera))
            {
                if (cameras.Count == CameraRig.MaxCameras)
                    throw table.Fault($"a rig has at most {CameraRig.MaxCameras} cameras.");
                (int width, int height) = SizeIn(table) ?? sizeOf(name) ?? throw table.Fault(
                    $"camera '{name}' has no image size. Give --size, or columns width and height.");
                cameras[name] = camera = new MeasuredPoints(path, name, width, height, []);
            }

            camera.Add(table);
        }

        return cameras.Count > 0 ? cameras.Values : throw new InputException($"{path}: has no points.");
    }

    public InputException Fault(string cause) => new($"{Source}: camera '{Camera}' {cause}");

    private void Add(CsvTable table)
    {
        var point = new MeasuredPoint(new Vec3(Cell("x"), Cell("y"), Cell("z")), new(Cell("u"), Cell("v")), table.Line);
        if (Points.Count == MaxPerCamera) throw table.Fault($"a camera takes at most {MaxPerCamera:N0} points.");
        if (point.Position.Length > MaxMetres)
            throw table.Fault($"the point is over {MaxMetres:N0} m from the origin.");
        if (SizeIn(table) is { } size && size != (Width, Height))
            throw table.Fault($"camera '{Camera}' had an image of {Width} x {Height} on an earlier line.");
        if (point.Pixel.U < -1 || point.Pixel.U > Width || point.Pixel.V < -1 || point.Pixel.V > Height)
            throw table.Fault($"pixel {point.Pixel.U}, {point.Pixel.V} is outside an image of {Width} x {Height}.");
        Points.Add(point);

        double Cell(string column) => table.Number(column);
    }

    private static (int Width, int Height)? SizeIn(CsvTable table)
    {
        (int width, int height) = (table.Column("width"), table.Column("height"));
        return table.Text(width).Length > 0 && height >= 0 ? (Side(width), Side(height)) : null;

        int Side(int column) => table.WholeNumber(column) is >= 1 and <= CalibrationXml.MaxImageSide and long side
            ? (int)side
            : throw table.Fault($"width and height must be from 1 to {CalibrationXml.MaxImageSide:N0}.");
    }
}
