using BioTrack.Files;
using BioTrack.Media;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Recordings;

namespace BioTrack.MotionCapture.Live;

/// <summary>
/// Finds and opens the source of each calibrated camera: the one that the user named, or else its video.
/// </summary>
internal sealed class LiveRig : IDisposable
{
    private const double UsualFramesPerSecond = 30;

    private readonly Dictionary<CalibratedCamera, FrameSource> files = [];
    private readonly List<string> notes = [];

    /// <param name="path">A folder of footage, or a calibration.</param>
    /// <param name="sources">Each is NAME=ADDRESS; a single camera needs no name.</param>
    public LiveRig(string path, string[] sources, RecordingOptions options)
    {
        string? folder = Directory.Exists(path) ? path : null;
        string[] own = [folder is null ? path : Path.Join(folder, CalibrationXml.FileName)];
        CameraRig calibrated =
            (options.Calibration.Paths is [] ? options.Calibration with { Paths = own } : options.Calibration).Read()!;
        List<(CameraFootage Footage, string Address)> found = FindSources(calibrated, folder, sources);
        Rig = calibrated.With(found.Select(each => each.Footage.Camera));
        try
        {
            foreach ((CameraFootage footage, string address) in found.Where(each => IsRecording(each.Address)))
                files[footage.Camera] = footage.Open(address);
            double? stated = files.Values.Max(file => file.FramesPerSecond);
            FramesPerSecond = options.FramesPerSecond ?? stated ?? (files.Count == 0
                ? UsualFramesPerSecond
                : throw new InputException($"{files.Values.First().Name}: does not tell its frame rate; give --fps."));
            foreach ((CameraFootage footage, string address) in found)
                Cameras.Add(NewCamera(footage, address, stated, options));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The cameras that have a source.</summary>
    public CameraRig Rig { get; }

    public List<LiveCamera> Cameras { get; } = [];

    /// <summary>
    /// The rate at which files play. Streams set their own pace, and this is only the first guess at it.
    /// </summary>
    public double FramesPerSecond { get; }

    public IEnumerable<string> Files => files.Values.Select(file => file.Name).Append(Rig.Source);
    public IEnumerable<string> Warnings => notes.Concat(files.Values.SelectMany(file => file.Warnings));

    public void Dispose()
    {
        Cameras.ForEach(camera => camera.Dispose());
        foreach (FrameSource file in files.Values) file.Dispose();
    }

    private LiveCamera NewCamera(CameraFootage footage, string address, double? statedRate, RecordingOptions options)
    {
        if (!files.TryGetValue(footage.Camera, out FrameSource? file))
            return new StreamCamera(footage, address, options.FramesPerSecond, options.Threshold);
        RgbImage? emptyArena = footage.ReadEmptyArena(file.Levels);
        return new PlayedCamera(
            footage.Camera, PlacedImage.Of(file.Read(), statedRate), FramesPerSecond,
            first => FeatureDetector.StartingFrom(first, emptyArena, options.Threshold));
    }

    private List<(CameraFootage, string)> FindSources(CameraRig rig, string? folder, string[] sources)
    {
        var named = new Dictionary<CalibratedCamera, string>();
        foreach ((CalibratedCamera camera, string address) in sources.Select(text => Split(text, rig)))
            if (!named.TryAdd(camera, address)) throw new InputException($"--camera: '{camera.Name}' is given twice.");

        List<(CameraFootage, string)> found = [];
        foreach (CalibratedCamera camera in rig.Cameras)
        {
            var footage = new CameraFootage(folder, rig, camera);
            string lack = $"camera '{camera.Name}' of {rig.Source} has no video and no --camera {camera.Name}=SOURCE";
            if ((named.GetValueOrDefault(camera) ?? footage.FindVideo()) is string address)
                found.Add((footage, address));
            else if (sources is []) throw new InputException($"{lack}.");
            else notes.Add($"{lack}, so it is left out.");
        }

        return found;
    }

    // An address may hold an equals sign of its own, as dshow:video=Webcam does.
    private static (CalibratedCamera, string) Split(string source, CameraRig rig) => source.Split('=', 2) switch
    {
        [string name, { Length: > 0 } address] when rig.Find(name) is CalibratedCamera camera => (camera, address),
        [string name, _] when !name.Contains(':') => throw Unnamed(rig),
        _ => rig.Cameras is [CalibratedCamera only] ? (only, source) : throw Unnamed(rig),
    };

    private static InputException Unnamed(CameraRig rig) =>
        new($"--camera: must be NAME=SOURCE, where NAME is a camera of {rig.Source}: {rig.Names}.");

    // Devices and named pipes have no length. A device that is not plugged in yet may come, but a file will not.
    private static bool IsRecording(string address) => File.Exists(address)
        ? new FileInfo(File.ResolveLinkTarget(address, returnFinalTarget: true)?.FullName ?? address).Length > 0
        : Directory.Exists(address)
            || !(address.IndexOf(':') > 1 || address.StartsWith("/dev/", StringComparison.Ordinal));
}
