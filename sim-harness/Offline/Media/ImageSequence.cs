namespace BioTrack.Media;

/// <summary>Image files as frames. Each page of a TIFF file is a frame.</summary>
internal sealed class ImageSequence : FrameSource
{
    private readonly (string File, int Page)[] pages;
    private (string File, TiffFile Tiff)? open;

    public ImageSequence(string name, string[] files) : base(name)
    {
        pages = [.. files.SelectMany(file => Enumerable.Range(0, PagesOf(file)), (file, page) => (file, page))];
        FrameCount = pages.Length;
    }

    public override void Dispose()
    {
        base.Dispose();
        open?.Tiff.Dispose();
    }

    protected override IEnumerable<VideoFrame> Decode()
    {
        for (int number = 0; number < pages.Length; number++)
        {
            Raster? raster = TryDecode(number);
            if (raster is DeepRaster first) Levels ??= LevelRange.Of(Survey().Prepend(first));
            yield return new VideoFrame(number, TimeS: null, raster?.ToImage(Levels));
        }
    }

    protected override string FileOf(int number) => pages[number].File;

    private int PagesOf(string file)
    {
        try
        {
            return TiffFile.HasTiffEnding(file) ? Tiff(file).Pages : 1;
        }
        catch (DamagedImageException)
        {
            return 1;
        }
    }

    private IEnumerable<DeepRaster> Survey() => Enumerable.Range(1, LevelRange.SurveyFrames)
        .Select(step => (int)((long)step * (pages.Length - 1) / LevelRange.SurveyFrames))
        .Distinct().Select(TryDecode).OfType<DeepRaster>();

    private Raster? TryDecode(int number)
    {
        (string file, int page) = pages[number];
        try
        {
            return TiffFile.HasTiffEnding(file) ? Tiff(file).Read(page) : ImageFile.Decode(file);
        }
        catch (DamagedImageException damage)
        {
            FirstDamage ??= damage.Message.TrimEnd('.');
            return null;
        }
    }

    /// <summary>A file stays open from page to page, because opening it walks through all of them.</summary>
    private TiffFile Tiff(string file)
    {
        if (open?.File == file) return open.Value.Tiff;
        var tiff = new TiffFile(file);
        open?.Tiff.Dispose();
        open = (file, tiff);
        return tiff;
    }
}
