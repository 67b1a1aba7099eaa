using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using BioTrack.Media;

namespace BioTrack.MotionCapture.Features;

/// <summary>The colours of as many pixels as the processor handles in one instruction.</summary>
internal readonly record struct ColourVectors(Vector<float> Red, Vector<float> Green, Vector<float> Blue)
{
    /// <summary>At once: few enough for the stack and the first-level cache.</summary>
    public const int MaxBlocksRead = 64;

    public static int Count => Vector<float>.Count;

    public Vector3 this[int lane] => new(Red[lane], Green[lane], Blue[lane]);

    /// <summary>The square of each pixel's greatest channel, once they are scaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> MaxSquared(Vector3 scales)
    {
        (Vector<float> red, Vector<float> green, Vector<float> blue) =
            (Red * scales.X, Green * scales.Y, Blue * scales.Z);
        return Vector.MaxNative(red * red, Vector.MaxNative(green * green, blue * blue));
    }

    /// <summary>How many of these hold an image. The last may reach past its end, where they are black.</summary>
    public static int BlocksIn(RgbImage image) => (image.Width * image.Height + Count - 1) / Count;

    public static ColourVectors[] Of(RgbImage image)
    {
        var blocks = new ColourVectors[BlocksIn(image)];
        for (int first = 0; first < blocks.Length; first += MaxBlocksRead)
            Read(image, first, blocks.AsSpan(first, Math.Min(MaxBlocksRead, blocks.Length - first)));
        return blocks;
    }

    /// <summary>Fills <paramref name="blocks"/> from an image, beginning at one of its blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Read(RgbImage image, int firstBlock, Span<ColourVectors> blocks)
    {
        // Each pixel is read as four bytes, one too many, which the image's last does not have.
        Span<int> packed = stackalloc int[blocks.Length * Count];
        ReadOnlySpan<byte> rgb = image.Pixels.AsSpan(3 * Count * firstBlock);
        int whole = Math.Min(packed.Length, rgb.Length / 3 - 1);
        for (int pixel = 0; pixel < whole; pixel++)
            packed[pixel] = BinaryPrimitives.ReadInt32LittleEndian(rgb.Slice(3 * pixel, sizeof(int)));
        if (whole < packed.Length) packed[whole] = rgb[^3] | rgb[^2] << 8 | rgb[^1] << 16;

        var lowByte = new Vector<int>(byte.MaxValue);
        for (int block = 0; block < blocks.Length; block++)
        {
            var pixels = new Vector<int>(packed[(block * Count)..]);
            blocks[block] = new ColourVectors(
                Vector.ConvertToSingle(pixels & lowByte),
                Vector.ConvertToSingle(pixels >> 8 & lowByte),
                Vector.ConvertToSingle(pixels >> 16 & lowByte));
        }
    }

    public static Vector3 At(RgbImage image, int pixel) =>
        new(image.Pixels[3 * pixel], image.Pixels[3 * pixel + 1], image.Pixels[3 * pixel + 2]);
}
