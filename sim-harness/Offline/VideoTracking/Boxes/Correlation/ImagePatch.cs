using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BioTrack.Media;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>A region of a frame resampled to a fixed size, as planes of red, green and blue from 0 to 255.</summary>
internal sealed class ImagePatch(int width, int height)
{
    /// <summary>
    /// A spare row above and below each plane, and a vector more, let gradients run without edge cases.
    /// </summary>
    public readonly float[] Red = NewPlane(width, height), Green = NewPlane(width, height),
        Blue = NewPlane(width, height);

    private readonly Taps[] columns = new Taps[width];

    public int Width => width;
    public int Height => height;

    /// <summary>The part of the frame that was sampled last.</summary>
    public Box Region { get; private set; }

    /// <summary>Where a pixel lies in each plane.</summary>
    public int IndexOf(int x, int y) => (y + 1) * width + x;

    /// <summary>Beyond the frame, its edge pixels repeat.</summary>
    [MethodImpl(Jit.Hot)]
    public void Sample(RgbImage frame, Box region)
    {
        Region = region;
        for (int x = 0; x < width; x++) columns[x] = Taps.For(x, region.Left, region.Width / width, frame.Width, 3);
        ReadOnlySpan<byte> pixels = frame.Pixels;
        for (int y = 0; y < height; y++)
        {
            Taps rows = Taps.For(y, region.Top, region.Height / height, frame.Height, 3 * frame.Width);
            ReadOnlySpan<byte> upper = pixels[rows.First..], lower = pixels[rows.Second..];
            int start = IndexOf(0, y);
            Span<float> red = Red.AsSpan(start, width), green = Green.AsSpan(start, width),
                blue = Blue.AsSpan(start, width);
            for (int x = 0; x < red.Length; x++)
            {
                (int left, int right, float fraction) = columns[x];
                Vector128<float> rgb = Mix(
                    Mix(Load(upper, left), Load(upper, right), fraction),
                    Mix(Load(lower, left), Load(lower, right), fraction), rows.SecondFraction);
                (red[x], green[x], blue[x]) = (rgb[0], rgb[1], rgb[2]);
            }
        }
    }

    private static float[] NewPlane(int width, int height) => new float[width * (height + 2) + Vector<float>.Count];

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Mix(Vector128<float> a, Vector128<float> b, float fraction) =>
        a + (b - a) * fraction;

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Load(ReadOnlySpan<byte> pixels, int at)
    {
        // One read of four bytes serves every pixel but the frame's last.
        int packed = at + sizeof(int) <= pixels.Length
            ? MemoryMarshal.Read<int>(pixels.Slice(at, sizeof(int)))
            : pixels[at] | pixels[at + 1] << 8 | pixels[at + 2] << 16;
        Vector128<byte> bytes = Vector128.CreateScalarUnsafe(packed).AsByte();
        return Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.WidenLower(bytes)).AsInt32());
    }

    /// <summary>The byte offsets of the two source pixels that make one sample along an axis.</summary>
    private readonly record struct Taps(int First, int Second, float SecondFraction)
    {
        public static Taps For(int sample, float start, float step, int size, int stride)
        {
            // When shrinking, taps half a step apart average what neighbouring taps would alias.
            int apart = Math.Max(1, (int)(step / 2 + 0.5f));
            float position = start + (sample + 0.5f) * step - 0.5f - (apart - 1) / 2f;
            int first = (int)MathF.Floor(position);
            float fraction = (position - first + (apart - 1) / 2f) / apart;
            return new Taps(
                Math.Clamp(first, 0, size - 1) * stride, Math.Clamp(first + apart, 0, size - 1) * stride, fraction);
        }
    }
}
