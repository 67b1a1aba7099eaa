using BioTrack.Files;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Recordings;

/// <summary>
/// Detections in Braid's layout. A first pass checks every row and measures how late one can come; the second then
/// holds back just that many frames, so a file in order streams in constant memory and a shuffled one still works.
/// </summary>
internal sealed class BraidRecording : ArenaRecording
{
    public const string Detections = "data2d_distorted.csv";
    public const string CameraList = "cam_info.csv";
    private const int MaxHeldFrames = 1_000_000;

    private readonly BraidFiles files;
    private readonly Dictionary<long, string> names = [];
    private readonly Dictionary<long, int> cameraIndices = [];
    private long rowCount;
    private long maxFramesLate;
    private Row? earliest, latest;

    /// <summary>Takes over the files.</summary>
    public BraidRecording(BraidFiles files, CameraRig calibrated)
    {
        this.files = files;
        ReadCameraList();
        using CsvTable table = OpenDetections();
        Rig = FirstPass(table, calibrated);
    }

    public override CameraRig Rig { get; }

    public override (long Frame, double Seconds) Clock => earliest is Row row ? (row.Frame, row.Timestamp) : base.Clock;

    public override IEnumerable<string> Files => [files.PathOf(Detections), files.PathOf(CameraList)];

    public override double? FramesPerSecond => (earliest, latest) is ({ } a, { } b) && b.Timestamp > a.Timestamp
        ? (b.Frame - a.Frame) / (b.Timestamp - a.Timestamp)
        : null;

    public override IEnumerable<FeatureFrame> Frames(Action<double>? progress = null)
    {
        var held = new Dictionary<long, FeatureFrame>();
        var order = new PriorityQueue<long, long>();
        using CsvTable table = OpenDetections();
        long done = 0;
        foreach (Row row in Rows(table))
        {
            if (!held.TryGetValue(row.Frame, out FeatureFrame? frame))
            {
                if (held.Count == MaxHeldFrames)
                    throw table.Fault($"rows are over {MaxHeldFrames:N0} frames out of order; sort them by frame.");
                held[row.Frame] = frame = FeatureFrame.Empty(row.Frame, Rig.Cameras.Count);
                order.Enqueue(row.Frame, row.Frame);
                progress?.Invoke((double)done / rowCount);
            }

            done++;
            Add(row, frame, table);
            while (order.Peek() < row.Frame - maxFramesLate) yield return Release();
        }

        while (order.Count > 0) yield return Release();

        // Sorted, so that the order of the rows cannot change the result.
        FeatureFrame Release()
        {
            held.Remove(order.Dequeue(), out FeatureFrame? frame);
            foreach (List<Feature> features in frame!.ByCamera)
                features.Sort((a, b) => (a.Centre.U, a.Centre.V).CompareTo((b.Centre.U, b.Centre.V)));
            return frame;
        }
    }

    public override void Dispose()
    {
        files.Dispose();
        base.Dispose();
    }

    private void Add(Row row, FeatureFrame frame, CsvTable table)
    {
        frame.Timestamp = double.MinNumber(frame.Timestamp, row.Timestamp);
        if (row.Feature is not Feature feature) return;
        List<Feature> features = frame.ByCamera[cameraIndices[row.Camera]];
        if (features.Count == FeatureFrame.MaxPerCamera)
            throw table.Fault($"a camera may have at most {FeatureFrame.MaxPerCamera} detections in one frame.");
        features.Add(feature);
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

    /// <summary>The first pass. Returns the cameras that the recording names.</summary>
    private CameraRig FirstPass(CsvTable table, CameraRig calibrated)
    {
        Dictionary<long, CalibratedCamera?> cameras =
            names.ToDictionary(pair => pair.Key, pair => calibrated.Find(pair.Value));
        Dictionary<long, long> insideLessOutside = names.Keys.ToDictionary(number => number, _ => 0L);
        long newest = long.MinValue;
        foreach (Row row in Rows(table))
        {
            rowCount++;
            newest = Math.Max(newest, row.Frame);
            maxFramesLate = Math.Max(maxFramesLate, newest - row.Frame);
            if (double.IsFinite(row.Timestamp) && !(earliest?.Frame <= row.Frame)) earliest = row;
            if (double.IsFinite(row.Timestamp) && !(latest?.Frame >= row.Frame)) latest = row;

            if (!cameras.TryGetValue(row.Camera, out CalibratedCamera? camera))
                throw table.Fault($"camn {row.Camera} is not in {CameraList}.");
            if (row.Feature is not Feature feature) continue;
            insideLessOutside[row.Camera] += (camera ?? throw Unknown(row.Camera)).IsInImage(feature.Centre) ? 1 : -1;
        }

        if (rowCount == 0) throw new InputException($"{table.Name}: has no rows.");
        List<CalibratedCamera> used = [.. calibrated.Cameras.Where(cameras.ContainsValue)];
        if (used.Count == 0) throw Unknown(names.Keys.First());
        foreach ((long number, CalibratedCamera? camera) in cameras)
        {
            if (camera is null) continue;
            cameraIndices[number] = used.IndexOf(camera);
            if (insideLessOutside[number] >= 0) continue;
            throw Mismatch(
                $"most detections of '{camera.Name}' lie outside its {camera.Width} x {camera.Height} image.");
        }

        return calibrated.With(used);

        InputException Unknown(long number) =>
            Mismatch($"it has no camera '{names[number]}' of {CameraList}, only {calibrated.Names}.");

        InputException Mismatch(string cause) => new($"{calibrated.Source}: does not match {table.Name}: {cause}");
    }

    private CsvTable OpenDetections() =>
        files.Open(Detections, (stream, name) => new CsvTable(stream, name, "camn", "frame", "x", "y"));

    private static IEnumerable<Row> Rows(CsvTable table)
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
            yield return new Row(table.WholeNumber(camera), table.WholeNumber(frame), table.NumberOrNaN(time), feature);
        }
    }

    private readonly record struct Row(long Camera, long Frame, double Timestamp, Feature? Feature);
}
