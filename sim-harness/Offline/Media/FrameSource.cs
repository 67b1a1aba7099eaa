using BioTrack.Files;

namespace BioTrack.Media;

/// <summary>
/// The frames of a video or of image files, read once, in order and in constant memory. They come upright and with
/// 8 bits a channel. A damaged or missing frame is skipped and keeps its number.
/// </summary>
internal abstract class FrameSource(string path) : IDisposable
{
    private const int MaxListedFrames = 5;

    private readonly Queue<VideoFrame> opening = [];
    private readonly List<int> firstSkipped = [];
    private IEnumerator<VideoFrame>? decoder;
    private InputException? peekFault;

    public string Name { get; } = path;
    public int Width { get; private set; }
    public int Height { get; private set; }

    /// <summary>The first frame that has an image.</summary>
    public int FirstNumber { get; private set; }

    /// <summary>Exact for images. For a video it is what the file states, which is good for progress only.</summary>
    public int? FrameCount { get; protected init; }

    /// <summary>The rate that a video's camera was set to. Images have none.</summary>
    public double? FramesPerSecond { get; protected set; }

    /// <summary>A pixel's width over its height.</summary>
    public double PixelAspect { get; protected set; } = 1;

    /// <summary>How samples of more than 8 bits are scaled, where there are any.</summary>
    public LevelRange? Levels { get; protected set; }

    /// <summary>How many of the frames read so far were damaged or missing.</summary>
    public int SkippedFrames { get; private set; }

    /// <summary>What the user should know about the frames read so far, as sentences that name the input.</summary>
    public IEnumerable<string> Warnings => Notes().Select(note => $"{Name}: {note}.");

    /// <summary>The decoder's first complaint.</summary>
    protected string? FirstDamage { get; set; }

    /// <summary>Opens a folder of images, a TIFF file of many pages, or any video that ffmpeg reads.</summary>
    /// <param name="ignoreGaps">Number a video's pictures in turn, whatever gaps their time stamps show.</param>
    public static FrameSource Open(string path, bool ignoreGaps = false)
    {
        if (!Path.Exists(path)) throw new InputException($"{path}: no such file or folder.");
        FrameSource source = Directory.Exists(path) ? new ImageSequence(path, ImageFolder.Frames(path))
            : TiffFile.HasTiffEnding(path) ? new ImageSequence(path, [path])
            : new VideoReader(path, ignoreGaps);
        try
        {
            source.ReadToFirstImage();
            return source;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The first images, for a look ahead. They stay in memory until <see cref="Read"/> gives them again, so the caller
    /// must stop in time, and must not draw on them.
    /// </summary>
    public IEnumerable<RgbImage> Peek()
    {
        RgbImage[] held = [.. opening.Select(frame => frame.Image).OfType<RgbImage>()];
        foreach (RgbImage image in held) yield return image;
        while (peekFault is null && TryDecode() is VideoFrame frame)
        {
            opening.Enqueue(frame);
            if (frame.Image is not null) yield return frame.Image;
        }
    }

    /// <summary>Every frame number in turn, skipped ones too. The next frame decodes meanwhile.</summary>
    /// <param name="progress">Told the fraction done, from 0 to 1, where the length is known.</param>
    public IEnumerable<VideoFrame> Read(Action<double>? progress = null)
    {
        if (opening.Count == 0) throw new InvalidOperationException("The frames can be read only once.");
        for (VideoFrame? current = Next(); current is VideoFrame frame;)
        {
            if (frame.Image is null && ++SkippedFrames <= MaxListedFrames) firstSkipped.Add(frame.Number);
            Task<VideoFrame?> next = Task.Run(Next);
            try
            {
                yield return frame;
            }
            finally
            {
                // A caller that stops early must not dispose of the decoder while it works.
                Task.WaitAny(next);
            }

            if (FrameCount is int count) progress?.Invoke(Math.Min(1, (frame.Number + 1.0) / count));
            current = next.GetAwaiter().GetResult();
        }
    }

    /// <summary>The images alone, for work in which their numbers and times do not matter.</summary>
    public IEnumerable<RgbImage> Frames(Action<double>? progress = null) =>
        Read(progress).Select(frame => frame.Image).OfType<RgbImage>();

    public virtual void Dispose() => decoder?.Dispose();

    /// <summary>Frames 0, 1, 2 and so on, with none left out.</summary>
    protected abstract IEnumerable<VideoFrame> Decode();

    protected virtual string FileOf(int number) => Name;

    protected virtual IEnumerable<string> Notes()
    {
        if (Levels is (float black, float white) { IsStretched: true })
            yield return $"has more than 8 bits; levels {black:G6} to {white:G6} are read as black to white";
        if (SkippedFrames == 0) yield break;
        string numbers = string.Join(", ", firstSkipped) + (SkippedFrames > firstSkipped.Count ? ", ..." : "");
        yield return $"skipped {SkippedFrames} damaged or missing {(SkippedFrames == 1 ? "frame" : "frames")} " +
            $"({numbers}); the others keep their numbers{(FirstDamage is null ? "" : $" ({FirstDamage})")}";
    }

    protected void ReadToFirstImage()
    {
        decoder = Decode().GetEnumerator();
        while (decoder.MoveNext())
        {
            opening.Enqueue(decoder.Current);
            if (decoder.Current.Image is not RgbImage first) continue;
            (Width, Height, FirstNumber) = (first.Width, first.Height, decoder.Current.Number);
            return;
        }

        throw new InputException(
            FirstDamage is null ? $"{Name}: holds no frames." : $"{Name}: no frame can be read ({FirstDamage}).");
    }

    private VideoFrame? Next()
    {
        if (opening.TryDequeue(out VideoFrame held)) return held;
        return peekFault is null ? DecodeSameSize() : throw peekFault;
    }

    /// <summary>A fault waits until the frames before it have been read, so that their results are not lost.</summary>
    private VideoFrame? TryDecode()
    {
        try
        {
            return DecodeSameSize();
        }
        catch (InputException fault)
        {
            peekFault = fault;
            return null;
        }
    }

    private VideoFrame? DecodeSameSize()
    {
        if (!decoder!.MoveNext()) return null;
        VideoFrame frame = decoder.Current;
        if (frame.Image is not RgbImage image || (image.Width, image.Height) == (Width, Height)) return frame;
        throw new InputException(
            $"{FileOf(frame.Number)}: frame {frame.Number} changes size to {image.Width} x {image.Height} " +
            $"from {Width} x {Height}; all frames must have one size.");
    }
}
