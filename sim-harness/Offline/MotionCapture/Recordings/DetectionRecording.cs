using BioTrack.Files;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Recordings;

/// <param name="Camera">Its number in the table.</param>
/// <param name="Feature">Null where the camera saw nothing.</param>
internal readonly record struct DetectionRow(long Camera, long Frame, double Timestamp, Feature? Feature);

/// <summary>
/// A table of detections. A first pass checks every row and measures how late one can come; the second then holds back
/// just that many frames, so a file in order streams in constant memory and a shuffled one still works.
/// </summary>
internal abstract class DetectionRecording : ArenaRecording
{
    private const int MaxHeldFrames = 1_000_000;

    private readonly Dictionary<long, int> cameraIndices = [];
    private long rowCount;
    private long maxFramesLate;
    private DetectionRow? earliest, latest;

    public override (long Frame, double Seconds) Clock => earliest is { } row ? (row.Frame, row.Timestamp) : base.Clock;

    public override double? FramesPerSecond => (earliest, latest) is ({ } a, { } b) && b.Timestamp > a.Timestamp
        ? (b.Frame - a.Frame) / (b.Timestamp - a.Timestamp)
        : null;

    public override IEnumerable<FeatureFrame> Frames(Action<double>? progress = null)
    {
        var held = new Dictionary<long, FeatureFrame>();
        var order = new PriorityQueue<long, long>();
        using CsvTable table = OpenDetections();
        long done = 0;
        foreach (DetectionRow row in Rows(table))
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

    protected abstract CsvTable OpenDetections();

    protected abstract IEnumerable<DetectionRow> Rows(CsvTable table);

    /// <summary>Checks every row, and returns the cameras that took part.</summary>
    /// <param name="names">Of the cameras, by their numbers in the table.</param>
    protected CameraRig FirstPass(CameraRig calibrated, Dictionary<long, string> names)
    {
        using CsvTable table = OpenDetections();
        Dictionary<long, CalibratedCamera?> cameras =
            names.ToDictionary(pair => pair.Key, pair => calibrated.Find(pair.Value));
        Dictionary<long, long> insideLessOutside = names.Keys.ToDictionary(number => number, _ => 0L);
        long newest = long.MinValue;
        foreach (DetectionRow row in Rows(table))
        {
            rowCount++;
            newest = Math.Max(newest, row.Frame);
            maxFramesLate = Math.Max(maxFramesLate, newest - row.Frame);
            if (double.IsFinite(row.Timestamp) && !(earliest?.Frame <= row.Frame)) earliest = row;
            if (double.IsFinite(row.Timestamp) && !(latest?.Frame >= row.Frame)) latest = row;

            if (row.Feature is not Feature feature) continue;
            CalibratedCamera camera = cameras[row.Camera] ?? throw Unknown(row.Camera);
            insideLessOutside[row.Camera] += camera.IsInImage(feature.Centre) ? 1 : -1;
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
            Mismatch($"it has no camera '{names[number]}', only {calibrated.Names}.");

        InputException Mismatch(string cause) => new($"{calibrated.Source}: does not match {table.Name}: {cause}");
    }

    private void Add(DetectionRow row, FeatureFrame frame, CsvTable table)
    {
        frame.Timestamp = double.MinNumber(frame.Timestamp, row.Timestamp);
        if (row.Feature is not Feature feature) return;
        List<Feature> features = frame.ByCamera[cameraIndices[row.Camera]];
        if (features.Count == FeatureFrame.MaxPerCamera)
            throw table.Fault($"a camera may have at most {FeatureFrame.MaxPerCamera} detections in one frame.");
        features.Add(feature);
    }
}
