using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Firmware.Tests.Scenes;

/// <summary>A frame being painted. Edges may fall inside a pixel, which then mixes the colours by area.</summary>
internal sealed class Picture
{
    // Rows that nothing has painted share the background, which keeps thousands of frames cheap.
    private readonly Yuv[] _background = new Yuv[Width];
    private readonly Yuv[]?[] _rows = new Yuv[Height][];

    public Picture(float luma = 128) => Array.Fill(_background, new Yuv(luma));

    /// <summary>Soft upright stripes that never repeat, moved to the right by a number of pixels.</summary>
    public static Picture Stripes(float slidePx = 0)
    {
        var picture = new Picture();
        for (int column = 0; column < Width; column++)
        {
            float x = column - slidePx;
            float luma = 128 + (40 * MathF.Sin(0.61f * x)) + (30 * MathF.Sin((0.23f * x) + 1));
            picture._background[column] = new Yuv(luma);
        }

        return picture;
    }

    public Picture Paint(float left, float right, float top, float bottom, Yuv colour)
    {
        for (int row = (int)Math.Clamp(top, 0, Height); row < Math.Min(bottom, Height); row++)
        {
            float tall = Math.Min(bottom, row + 1) - Math.Max(top, row);
            for (int column = (int)Math.Clamp(left, 0, Width); column < Math.Min(right, Width); column++)
            {
                ref Yuv pixel = ref (_rows[row] ??= [.. _background])[column];
                pixel = pixel.Toward(colour, tall * (Math.Min(right, column + 1) - Math.Max(left, column)));
            }
        }

        return this;
    }

    public Picture Disc(float column, float row, float radiusPx, Yuv colour)
    {
        for (int line = (int)(row - radiusPx); line < row + radiusPx; line++)
        {
            float half = MathF.Sqrt(Math.Max((radiusPx * radiusPx) - MathF.Pow(line + 0.5f - row, 2), 0));
            Paint(column - half, column + half, line, line + 1, colour);
        }

        return this;
    }

    /// <param name="noise">Adds up to two levels either way to every byte.</param>
    public byte[] Frame(Random? noise = null)
    {
        byte[] frame = new byte[Bytes], background = new byte[RowBytes];
        Encode(_background, background);
        for (int row = 0; row < Height; row++)
        {
            if (_rows[row] is { } pixels) Encode(pixels, frame.AsSpan(row * RowBytes));
            else background.CopyTo(frame, row * RowBytes);
        }

        for (int at = 0; noise is not null && at < Bytes; at++)
            frame[at] = (byte)Math.Clamp(frame[at] + noise.Next(-2, 3), 0, 255);
        return frame;
    }

    private static void Encode(Yuv[] pixels, Span<byte> row)
    {
        for (int column = 0; column < Width; column += 2)
        {
            Yuv left = pixels[column], right = pixels[column + 1];
            row[2 * column] = (byte)(left.Y + 0.5f);
            row[(2 * column) + 1] = (byte)((left.U + right.U + 1) / 2);
            row[(2 * column) + 2] = (byte)(right.Y + 0.5f);
            row[(2 * column) + 3] = (byte)((left.V + right.V + 1) / 2);
        }
    }
}
