using System.Globalization;
using System.Text.RegularExpressions;
using BioTrack.Files;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Recordings;

/// <summary>
/// The CSV of one camera's detections that Strand Camera's flytrax saves, with its settings in comments.
/// </summary>
internal sealed class FlytraxRecording : DetectionRecording
{
    private const int MaxHeaderCharacters = 1 << 16;
    private const double MicrosecondsPerSecond = 1e6;

    // With a limit on its rate, flytrax leaves frames out. A gap of more than so many such intervals is a true miss.
    private const double MaxGapIntervals = 2.5;

    private static readonly string[] Endings = [".csv", ".csv.gz", ".tsv", ".txt"];

    private readonly string path;
    private readonly string header;
    private readonly double startS;

    public FlytraxRecording(string path, CalibrationFiles calibration)
    {
        this.path = path;

        // A table of another kind should be refused as that, and not for want of a calibration.
        OpenDetections().Dispose();
        header = ReadStart();
        if (DateTimeOffset.TryParse(Setting("created_at"), null, DateTimeStyles.AssumeUniversal, out var created))
            startS = (created - DateTimeOffset.UnixEpoch).TotalSeconds;
        string name = Setting("model") ?? Path.GetFileNameWithoutExtension(path);
        CameraRig rig = ReadCalibration(calibration, name);
        Rig = FirstPass(rig, new() { [0] = rig.Cameras is [CalibratedCamera only] ? only.Name : name });
        if (Size() is (int width, int height) && (width, height) != (Rig.Cameras[0].Width, Rig.Cameras[0].Height))
            throw new CameraFootage(null, Rig, Rig.Cameras[0]).WrongSize(path, width, height);
    }

    public override CameraRig Rig { get; }
    public override IEnumerable<string> Files => [path];

    public static bool IsTable(string path) =>
        File.Exists(path) && Endings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    public override IEnumerable<FeatureFrame> Frames(Action<double>? progress = null)
    {
        double? maxGapFrames = MaxGapIntervals * FramesPerSecond / Number("csv_rate_limit");
        long? last = null;
        foreach (FeatureFrame frame in base.Frames(progress))
        {
            if (frame.Number - last <= maxGapFrames) frame.ElapsedFrames = frame.Number - last;
            last = frame.Number;
            yield return frame;
        }
    }

    protected override CsvTable OpenDetections() => new(Open(), path, "frame", "x_px", "y_px");

    protected override IEnumerable<DetectionRow> Rows(CsvTable table)
    {
        (int frame, int time) = (table.Column("frame"), table.Column("time_microseconds"));
        (int x, int y, int area) = (table.Column("x_px"), table.Column("y_px"), table.Column("central_moment"));
        int angle = table.Column("orientation_radians_mod_pi");
        while (table.Read())
        {
            // Flytrax gives an orientation only where there is one, so none is too round to use.
            var centre = new Pixel(table.NumberOrNaN(x), table.NumberOrNaN(y));
            Feature? feature = double.IsFinite(centre.U + centre.V)
                ? new Feature(centre, table.NumberOrNaN(area),
                    Slope: Math.Tan(table.NumberOrNaN(angle)), Eccentricity: double.PositiveInfinity)
                : null;
            double timestamp = startS + table.NumberOrNaN(time) / MicrosecondsPerSecond;
            yield return new DetectionRow(0, table.WholeNumber(frame), timestamp, feature);
        }
    }

    private CameraRig ReadCalibration(CalibrationFiles calibration, string camera)
    {
        if (calibration is { Paths: [string circle], CameraHeightM: null }
            && CircleCalibration.HasTomlEnding(circle) && Size() is (int width, int height))
            return new CameraRig(circle, [CircleCalibration.Read(circle, camera, width, height)]);
        string beside = Path.Join(Path.GetDirectoryName(path), CalibrationXml.FileName);
        return calibration.Read() ?? (File.Exists(beside)
            ? CalibrationXml.Read(beside)
            : throw new InputException($"{path}: has no {CalibrationXml.FileName} beside it; give --calibration."));
    }

    private string ReadStart()
    {
        using TextReader text = TextFile.Decode(Open());
        char[] start = new char[MaxHeaderCharacters];
        try
        {
            return new string(start, 0, text.ReadBlock(start)).ReplaceLineEndings("\n");
        }
        catch (InvalidDataException e)
        {
            throw new InputException($"{path}: the compressed data is damaged or cut short.", e);
        }
    }

    private Stream Open() => BraidFiles.Unzipped(InputFile.Open(path), path);

    private (int Width, int Height)? Size() =>
        int.TryParse(Setting("width"), out int width) && int.TryParse(Setting("height"), out int height)
        && Math.Min(width, height) > 0
            ? (width, height)
            : null;

    private double? Number(string key) =>
        double.TryParse(Setting(key), CultureInfo.InvariantCulture, out double value) && value > 0 ? value : null;

    // The comments are YAML, but a spreadsheet adds quotes and separators to them that no YAML parser would take.
    private string? Setting(string key)
    {
        Match found = Regex.Match(header, $"(?im)^[\" ]*# *{key}: *[\"']*([^\"',;\t\n]+)");
        return found.Success ? found.Groups[1].Value.Trim() : null;
    }
}
