using BioTrack.Media;
using BioTrack.MotionCapture.Features;
using SkiaSharp;

namespace BioTrack.MotionCapture.Live;

/// <summary>A camera's picture and its features, for the page.</summary>
internal sealed record CameraPreview(RgbImage Image, List<Feature> Features)
{
    private const int MaxWidth = 480, JpegQuality = 75;
    private const float RingMarginPixels = 5, RingWidthPixels = 2;

    /// <summary>A small copy with a ring round each feature.</summary>
    public byte[] ToJpeg()
    {
        float scale = Math.Min(1, (float)MaxWidth / Image.Width);
        using SKBitmap whole = ImageFile.ToBitmap(Image);
        var size = new SKSizeI(Math.Min(MaxWidth, Image.Width), (int)Math.Ceiling(Image.Height * scale));
        using SKBitmap small = whole.Resize(size, new SKSamplingOptions(SKFilterMode.Linear));
        using var canvas = new SKCanvas(small);
        using var ring = new SKPaint { Color = SKColors.Magenta, IsStroke = true, StrokeWidth = RingWidthPixels };
        foreach (Feature feature in Features)
        {
            float radius = (float)Math.Sqrt(feature.Area / Math.PI) * scale + RingMarginPixels;
            canvas.DrawCircle((float)feature.Centre.U * scale, (float)feature.Centre.V * scale, radius, ring);
        }

        using SKData jpeg = small.Encode(SKEncodedImageFormat.Jpeg, JpegQuality);
        return jpeg.ToArray();
    }
}
