using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BioTrack.Media;

namespace BioTrack.VideoTracking.SmallTargets.Detection;

/// <summary>Rec. 601 luma, from 0 to 1.</summary>
internal static class Luminance
{
    private const float Red = 0.299f / 255, Green = 0.587f / 255, Blue = 0.114f / 255;

    [MethodImpl(Jit.Hot)]
    public static void Read(RgbImage image, Plane plane)
    {
        // Spreads four pixels over four words. One load takes 16 bytes, which reach into the sixth pixel.
        const int Pixels = 4, PixelsTouched = 6;
        var spread = Vector128.Create((byte)0, 1, 2, 2, 3, 4, 5, 5, 6, 7, 8, 8, 9, 10, 11, 11);
        var low = Vector128.Create(0xFF);
        for (int y = 0; y < image.Height; y++)
        {
            ReadOnlySpan<byte> rgb = image.Pixels.AsSpan(3 * y * image.Width, 3 * image.Width);
            Span<float> row = plane.Row(y);
            int x = 0;
            for (; x + PixelsTouched <= row.Length; x += Pixels)
            {
                Vector128<int> words = Vector128.Shuffle(Vector128.Create(rgb[(3 * x)..]), spread).AsInt32();
                (Vector128.ConvertToSingle(words & low) * Red + Vector128.ConvertToSingle((words >> 8) & low) * Green
                    + Vector128.ConvertToSingle(words >>> 24) * Blue).CopyTo(row[x..]);
            }

            for (; x < row.Length; x++) row[x] = rgb[3 * x] * Red + rgb[3 * x + 1] * Green + rgb[3 * x + 2] * Blue;
        }
    }
}
