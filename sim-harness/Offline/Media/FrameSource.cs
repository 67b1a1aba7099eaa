using BioTrack.Files;

namespace BioTrack.Media;

/// <summary>The frames of a video or of a folder of images, read once, in order and in constant memory.</summary>
internal abstract class FrameSource(string path) : IDisposable
{
    private RgbImage? first;

    public string Name { get; } = path;
    public int Width { get; private set; }
    public int Height { get; private set; }

    /// <summary>Exact for a folder. For a video it is what the file states, which is good for progress only.</summary>
    public int? FrameCount { get; protected init; }

    /// <summary>The rate that a video states. A folder has none.</summary>
    public double? FramesPerSecond { get; protected init; }

    /// <summary>Opens a folder of images (or one with an img folder inside), or any video that ffmpeg reads.</summary>
    public static FrameSource Open(string path)
    {
        if (!Path.Exists(path)) throw new InputException($"{path}: no such file or folder.");
        FrameSource source = Directory.Exists(path) ? new ImageFolder(path) : new VideoReader(path);
        try
        {
            source.first = source.Decode(0) ?? throw new InputException($"{path}: holds no frames.");
            (source.Width, source.Height) = (source.first.Width, source.first.Height);
            return source;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>Each frame is a new image, the caller's to keep or draw on. The next one decodes meanwhile.</summary>
    /// <param name="progress">Told the share done, from 0 to 1, where the length is known.</param>
    public IEnumerable<RgbImage> Frames(Action<double>? progress = null)
    {
        RgbImage? frame = first ?? throw new InvalidOperationException("The frames can be read only once.");
        first = null;
        for (int done = 1; frame is not null; done++)
        {
            int index = done;
            Task<RgbImage?> next = Task.Run(() => DecodeSameSize(index));
            try
            {
                yield return frame;
            }
            finally
            {
                // A caller that stops early must not dispose of the decoder while it works.
                Task.WaitAny(next);
            }

            if (FrameCount is int count) progress?.Invoke(Math.Min(1, (double)done / count));
            frame = next.GetAwaiter().GetResult();
        }
    }

    public virtual void Dispose() { }

    /// <summary>Called with 0, 1, 2 and so on. Null marks the end.</summary>
    protected abstract RgbImage? Decode(int index);

    /// <summary>The file that holds a frame.</summary>
    protected virtual string FileOf(int index) => Name;

    private RgbImage? DecodeSameSize(int index)
    {
        RgbImage? frame = Decode(index);
        if (frame is null || (frame.Width, frame.Height) == (Width, Height)) return frame;
        throw new InputException(
            $"{FileOf(index)}: frame {index} changes size to {frame.Width} x {frame.Height} " +
            $"from {Width} x {Height}; all frames must have one size.");
    }
}
