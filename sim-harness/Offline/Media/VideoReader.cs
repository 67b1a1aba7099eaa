using BioTrack.Files;

namespace BioTrack.Media;

/// <summary>The frames of a video file, decoded by ffmpeg and placed by their time stamps.</summary>
internal sealed class VideoReader : FrameSource
{
    private const double UnstatedFramesPerSecond = 25;

    /// <summary>A decoder's threads still hold up to this many pictures when it meets the end of a cut file.</summary>
    private const int MaxPicturesInFlight = 20;

    /// <summary>If more frames than this are missing at the end, the file was cut short.</summary>
    private const int MaxLostAtEnd = 2;

    private readonly VideoProbe probe;
    private readonly FfmpegDecoder decoder;
    private readonly bool ignoreGaps;
    private FrameClock? clock;

    public VideoReader(string path, bool ignoreGaps) : base(path)
    {
        this.ignoreGaps = ignoreGaps;
        probe = new VideoProbe(path);
        FrameCount = probe.FrameCount;
        if (probe.IsDeep) Levels = LevelRange.Of(Survey());
        decoder = Start($"format={(Levels is { IsStretched: true } ? DeepFormat : FfmpegDecoder.Rgb)}");
    }

    private string DeepFormat => probe.IsGrey ? FfmpegDecoder.DeepGrey : FfmpegDecoder.DeepRgb;

    public override void Dispose()
    {
        base.Dispose();
        decoder.Dispose();
    }

    protected override IEnumerable<VideoFrame> Decode()
    {
        Queue<DecodedPicture> ahead = [];
        while (true)
        {
            while (ahead.Count <= FrameClock.LookAhead && decoder.Next() is DecodedPicture next) ahead.Enqueue(next);
            FirstDamage = decoder.FirstError is string error ? $"ffmpeg: {error}" : null;
            if (ahead.Count == 0) break;

            double?[] stampsS = [.. ahead.Select(waiting => waiting.StampS)];
            DecodedPicture picture = ahead.Dequeue();
            clock ??= StartClock(picture, stampsS);

            // After losing a key frame, a decoder gives up the pictures that it held in no particular order.
            if (FirstDamage is not null && clock.IsLate(picture.StampS)) continue;
            (int lastNumber, double lastTimeS) = (clock.Number, clock.TimeS);
            clock.Advance(stampsS);
            double intervalS = (clock.TimeS - lastTimeS) / (clock.Number - lastNumber);
            for (int lost = lastNumber + 1; lost < clock.Number; lost++)
                yield return new VideoFrame(lost, lastTimeS + (lost - lastNumber) * intervalS, Image: null);
            yield return new VideoFrame(clock.Number, clock.TimeS, picture.Raster.ToImage(Levels));
        }

        if (clock is null) yield break;
        for (int lost = 1, count = LostAtEnd(clock.Number + 1); lost <= count; lost++)
            yield return new VideoFrame(clock.Number + lost, clock.TimeS + lost / FramesPerSecond, Image: null);
    }

    protected override IEnumerable<string> Notes()
    {
        foreach (string note in base.Notes()) yield return note;
        if (clock is { RateVaries: true }) yield return "its frame rate varies; frames are timed by their time stamps";
        if (probe.IsBareStream) yield return "has no time stamps, so a lost frame would shift the later numbers";
        if (FirstDamage is not null && SkippedFrames == 0)
            yield return $"is damaged, so some frames may be smeared ({FirstDamage})";
    }

    private FrameClock StartClock(DecodedPicture first, double?[] stampsS)
    {
        (PixelAspect, FramesPerSecond) = (first.PixelAspect, probe.NominalRate(FrameClock.UsualInterval(stampsS)));
        return new FrameClock(FramesPerSecond ?? UnstatedFramesPerSecond, decoder.StartedDamaged ? probe.StartS : null)
        {
            IgnoresGaps = ignoreGaps,
        };
    }

    /// <summary>Some formats report a file that was cut short, and then end as if all were well.</summary>
    private int LostAtEnd(int framesRead)
    {
        bool succeeded = decoder.Succeeded();
        bool endedDamaged = decoder.LastError is not null && decoder.PicturesSinceError <= MaxPicturesInFlight;
        int lost = endedDamaged && !ignoreGaps ? FrameCount - framesRead ?? 0 : 0;
        if (succeeded && lost <= MaxLostAtEnd) return lost;
        throw new InputException(
            $"{Name}: is damaged or cut short at frame {framesRead} " +
            $"(ffmpeg: {decoder.LastError ?? "stopped with no reason"}).");
    }

    private IEnumerable<DeepRaster> Survey()
    {
        int step = Math.Max(1, (FrameCount ?? 0) / LevelRange.SurveyFrames);
        using FfmpegDecoder survey = Start($"select='not(mod(n,{step}))',format={DeepFormat}");
        while (survey.Next()?.Raster is DeepRaster raster) yield return raster;
    }

    /// <summary>
    /// Left to itself, the JPEG decoder fills out a short frame with stale pixels. Other decoders are better left to
    /// conceal damage, because later frames are predicted from the damaged one.
    /// </summary>
    private FfmpegDecoder Start(string filters)
    {
        string[] strictness = probe.IsMotionJpeg ? ["-err_detect", "explode"] : [];
        return new FfmpegDecoder(Name, probe.Version, [.. strictness, "-i", Ffmpeg.Url(Name)], filters);
    }
}
