using System.Runtime.CompilerServices;
using BioTrack.Core.Common;
using BioTrack.Media;

namespace BioTrack.Simulator.World.Rendering;

/// <summary>Full-range BT.601. The renderer holds a colour as the lanes Y, U, V and one spare, each 0 to 255.</summary>
internal static class Yuv
{
    public static readonly Vector4 Black = new(0, 128, 128, 0);

    private const float RedFraction = 0.299f, GreenFraction = 0.587f, BlueFraction = 0.114f;
    private const float USpan = 2 * (1 - BlueFraction), VSpan = 2 * (1 - RedFraction);

    public static Vector4 From(Paint paint) => From(paint.Red, paint.Green, paint.Blue);

    public static Vector4 From(float red, float green, float blue)
    {
        float luma = (RedFraction * red) + (GreenFraction * green) + (BlueFraction * blue);
        return Black + new Vector4(luma, (blue - luma) / USpan, (red - luma) / VSpan, 0);
    }

    public static Paint ToPaint(Vector4 colour)
    {
        Vector4 signed = colour - Black;
        float red = signed.X + (VSpan * signed.Z), blue = signed.X + (USpan * signed.Y);
        float green = (signed.X - (RedFraction * red) - (BlueFraction * blue)) / GreenFraction;
        static byte Level(float value) => byte.CreateSaturating(value + 0.5f);
        return new Paint(Level(red), Level(green), Level(blue));
    }

    /// <summary>The lanes red, green, blue and zero, neither rounded nor bounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 ToRgb(Vector4 colour) =>
        (new Vector4(1, 1, 1, 0) * colour.X)
        + (new Vector4(0, -USpan * BlueFraction / GreenFraction, USpan, 0) * (colour.Y - 128))
        + (new Vector4(VSpan, -VSpan * RedFraction / GreenFraction, 0, 0) * (colour.Z - 128));

    /// <summary>The colour of one pixel of a YUYV frame.</summary>
    public static Vector4 At(ReadOnlySpan<byte> frame, int x, int y)
    {
        int pixel = (y * FrameFormat.RowBytes) + (2 * x), pair = pixel & ~3;
        return new Vector4(frame[pixel], frame[pair + 1], frame[pair + 3], 0);
    }

    public static RgbImage ToImage(ReadOnlySpan<byte> frame)
    {
        var image = new RgbImage(FrameFormat.Width, FrameFormat.Height);
        for (int y = 0, to = 0; y < image.Height; y++)
            for (int x = 0; x < image.Width; x++, to += 3)
                (image.Pixels[to], image.Pixels[to + 1], image.Pixels[to + 2]) = ToPaint(At(frame, x, y));
        return image;
    }

    /// <summary>Vector4.Lerp may fuse its multiply and add, which would make frames depend on the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Mix(Vector4 from, Vector4 to, float fraction) => from + ((to - from) * fraction);
}
