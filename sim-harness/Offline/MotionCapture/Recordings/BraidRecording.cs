using BioTrack.Files;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Recordings;

/// <summary>Detections in Braid's layout.</summary>
internal sealed class BraidRecording : DetectionRecording
{
    public const string Detections = "data2d_distorted.csv";
    public const string CameraList = "cam_info.csv";

    private readonly BraidFiles files;
    private readonly Dictionary<long, string> names = [];

    /// <summary>Takes over the files.</summary>
    public BraidRecording(BraidFiles files, CameraRig calibrated)
    {
        this.files = files;
        ReadCameraList();
        Rig = FirstPass(calibrated, names);
    }

    public override CameraRig Rig { get; }

    public override IEnumerable<string> Files => [files.PathOf(Detections), files.PathOf(CameraList)];

    public override void Dispose()
    {
        files.Dispose();
        base.Dispose();
    }

    private void ReadCameraList()
    {
        using CsvTable table = files.Open(CameraList, (stream, name) => new CsvTable(stream, name, "camn", "cam_id"));
        while (table.Read())
        {
            (long number, string name) = (table.WholeNumber("camn"), table.Text("cam_id"));
            if (!names.TryAdd(number, name) && names[number] != name)
                throw table.Fault($"camn {number} is already '{names[number]}'.");
        }

        if (names.Count == 0) throw new InputException($"{table.Name}: lists no cameras.");
    }

    protected override CsvTable OpenDetections() =>
        files.Open(Detections, (stream, name) => new CsvTable(stream, name, "camn", "frame", "x", "y"));

    protected override IEnumerable<DetectionRow> Rows(CsvTable table)
    {
        (int camera, int frame, int time) = (table.Column("camn"), table.Column("frame"), table.Column("timestamp"));
        (int x, int y, int area) = (table.Column("x"), table.Column("y"), table.Column("area"));
        (int slope, int eccentricity) = (table.Column("slope"), table.Column("eccentricity"));
        while (table.Read())
        {
            // Braid writes NaN for a camera that saw nothing in a frame.
            var centre = new Pixel(table.NumberOrNaN(x), table.NumberOrNaN(y));
            Feature? feature = double.IsFinite(centre.U + centre.V)
                ? new Feature(centre, table.NumberOrNaN(area),
                    Slope: table.NumberOrNaN(slope), Eccentricity: table.NumberOrNaN(eccentricity))
                : null;
            long number = table.WholeNumber(camera);
            if (!names.ContainsKey(number)) throw table.Fault($"camn {number} is not in {CameraList}.");
            yield return new DetectionRow(number, table.WholeNumber(frame), table.NumberOrNaN(time), feature);
        }
    }
}
