using BioTrack.Core.Settings;
using BioTrack.Media;

namespace BioTrack.Simulator.Linked;

/// <summary>A video or a folder of images.</summary>
/// <param name="framesPerSecond">Overrules the video's time stamps.</param>
internal sealed class VideoRecording(string path, double? framesPerSecond) : IRecording
{
    /// <summary>Containers round time stamps to this, so one as near as this to a steady rate keeps to it.</summary>
    private const double StampStepS = 0.001;

    private readonly FrameSource _source = FrameSource.Open(path);

    public RobotSettings Settings { get; } = new();

    public byte[]? Advisors => null;

    public bool HasEncoders => false;

    public IEnumerable<string> Warnings => _source.Warnings;

    public IEnumerable<RecordedTick> Ticks(Action<double> progress)
    {
        double rate = framesPerSecond ?? _source.FramesPerSecond ?? StillEncoders.UsualFramesPerSecond;
        (double, Func<byte[]>?) Timed(VideoFrame frame) => (
            framesPerSecond is null && frame.TimeS is { } stampS
                && Math.Abs(stampS - (frame.Number / rate)) > StampStepS
                ? stampS
                : frame.Number / rate,
            frame.Image is { } image ? () => CameraFrame.From(image) : null);
        return StillEncoders.Ticks(_source.Read(progress).Select(Timed), 1 / rate);
    }

    public void Dispose() => _source.Dispose();
}
