using BioTrack.Files;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;

namespace BioTrack.MotionCapture.Recordings;

/// <param name="Calibration">In place of the recording's own.</param>
/// <param name="Threshold">For images: the least difference from the background that counts.</param>
/// <param name="FramesPerSecond">The true rate, where the recording states none or a wrong one.</param>
internal sealed record RecordingOptions(CalibrationFiles Calibration, double Threshold, double? FramesPerSecond);

/// <summary>What a rig of cameras recorded, as features frame by frame.</summary>
internal abstract class ArenaRecording : IDisposable
{
    /// <summary>The calibrated cameras that took part, in the order of each frame's features.</summary>
    public abstract CameraRig Rig { get; }

    /// <summary>Null where the recording does not tell.</summary>
    public abstract double? FramesPerSecond { get; }

    /// <summary>A frame and its time, from which to time frames that have no timestamp.</summary>
    public virtual (long Frame, double Seconds) Clock => (0, 0);

    /// <summary>Those that it reads, besides the calibration.</summary>
    public abstract IEnumerable<string> Files { get; }

    /// <summary>What the user should know, once the frames are read.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Opens a flytrax CSV, detections in Braid's layout or, where there are none, footage.</summary>
    public static ArenaRecording Open(string path, RecordingOptions options)
    {
        if (!Path.Exists(path)) throw new InputException($"{path}: no such folder or file.");
        if (FlytraxRecording.IsTable(path)) return new FlytraxRecording(path, options.Calibration);
        var files = new BraidFiles(path);
        try
        {
            CameraRig rig = options.Calibration.Read() ?? files.Open(CalibrationXml.FileName, CalibrationXml.Read);
            return Directory.Exists(path) && !files.Has(BraidRecording.Detections)
                ? new FootageRecording(path, rig, options)
                : new BraidRecording(files, rig);
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }

    /// <summary>Must come before <see cref="Frames"/>, and may correct <see cref="FramesPerSecond"/>.</summary>
    public virtual void Prepare(Action<double> progress) { }

    /// <param name="progress">Told the fraction done, from 0 to 1.</param>
    public abstract IEnumerable<FeatureFrame> Frames(Action<double>? progress = null);

    public virtual void Dispose() { }
}
