using System.Runtime.InteropServices;
using BioTrack.Files;
using BitMiracle.LibTiff.Classic;
using SkiaSharp;
using TiffOrientation = BitMiracle.LibTiff.Classic.Orientation;

namespace BioTrack.Media;

/// <summary>The pages of a TIFF file, in any order. Thumbnails and masks are not pages.</summary>
internal sealed class TiffFile : IDisposable
{
    private readonly string path;
    private readonly Tiff tiff;
    private readonly List<long> pageOffsets = [];

    public TiffFile(string path)
    {
        this.path = path;

        // By default the library prints its complaints, and those that matter come back as failed reads.
        Tiff.SetErrorHandler(new SilentHandler());
        FileStream file = InputFile.Open(path);
        try
        {
            tiff = Guarded(() => Tiff.ClientOpen(path, "r", file, new TiffStream()));
            Guarded(ListPages);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public int Pages => pageOffsets.Count;

    public static bool HasTiffEnding(string path) => Path.GetExtension(path).ToLowerInvariant() is ".tif" or ".tiff";

    /// <summary>Classic TIFF or BigTIFF, in either byte order.</summary>
    public static bool HasTiffSignature(ReadOnlySpan<byte> start) =>
        start is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public Raster Read(int page)
    {
        string name = Pages > 1 ? $"{path}, page {page + 1}" : path;
        return Guarded(() => tiff.SetSubDirectory(pageOffsets[page]) ? ReadCurrent(name) : null, name);
    }

    public void Dispose() => tiff.Dispose();

    private List<long>? ListPages()
    {
        do
        {
            if ((Field(TiffTag.SUBFILETYPE) & (int)(FileType.REDUCEDIMAGE | FileType.MASK)) == 0)
                pageOffsets.Add(tiff.CurrentDirOffset());
        }
        while (tiff.ReadDirectory());
        return pageOffsets.Count > 0 ? pageOffsets : null;
    }

    private Raster? ReadCurrent(string name)
    {
        (int width, int height) = (Field(TiffTag.IMAGEWIDTH), Field(TiffTag.IMAGELENGTH));
        ImageFile.RequireWithinLimit(name, width, height);
        var compression = (Compression)Field(TiffTag.COMPRESSION);
        if (!tiff.IsCodecConfigured(compression))
            throw new InputException($"{name}: has TIFF compression {compression}; save it with LZW, Deflate or none.");

        var origin = (SKEncodedOrigin)Field(TiffTag.ORIENTATION);
        Raster? raster = Field(TiffTag.BITSPERSAMPLE) > 8
            ? TiffSamples.Read(tiff, name, width, height)
            : ReadColours(width, height, (TiffOrientation)origin);
        return raster is null ? null : raster with { Origin = origin };
    }

    /// <summary>The library flips but never transposes, so it is asked to leave the rows as they are stored.</summary>
    private RgbRaster? ReadColours(int width, int height, TiffOrientation stored)
    {
        int[] packed = new int[width * height];
        if (!tiff.ReadRGBAImageOriented(width, height, packed, stored, stopOnError: true)) return null;
        return new RgbRaster(RgbImage.FromRgba(
            width, height, MemoryMarshal.AsBytes(packed.AsSpan())));
    }

    private int Field(TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    /// <summary>On damaged data the library may return null or throw whatever its bounds checks throw.</summary>
    private T Guarded<T>(Func<T?> read, string? name = null) where T : class
    {
        try
        {
            return read() ?? throw new DamagedImageException(name ?? path);
        }
        catch (Exception e) when (e is not (InputException or IOException))
        {
            throw new DamagedImageException(name ?? path);
        }
    }

    private sealed class SilentHandler : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
