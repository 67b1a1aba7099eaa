using BioTrack.Core.Common;
using BioTrack.Media;
using BioTrack.Simulator.World.Rendering;

namespace BioTrack.Simulator.Linked;

/// <summary>Pictures to and from the robot's frames.</summary>
internal static class CameraFrame
{
    /// <summary>The middle square of a picture, each of the camera's pixels the mean of those that it covers.</summary>
    public static byte[] From(RgbImage image)
    {
        byte[] frame = new byte[FrameFormat.Bytes];
        for (int y = 0, to = 0; y < FrameFormat.Height; y++)
        {
            for (int x = 0; x < FrameFormat.Width; x += 2, to += 4)
            {
                Vector4 left = Mean(image, x, y), right = Mean(image, x + 1, y), pair = (left + right) / 2;
                (frame[to], frame[to + 1], frame[to + 2], frame[to + 3]) = (
                    Level(left.X), Level(pair.Y), Level(right.X), Level(pair.Z));
            }
        }

        return frame;
    }

    /// <summary>Each pixel becomes a square of <paramref name="zoom"/> pixels a side.</summary>
    public static RgbImage ToImage(byte[] frame, int zoom)
    {
        RgbImage small = Yuv.ToImage(frame), large = new(zoom * small.Width, zoom * small.Height);
        for (int y = 0, to = 0; y < large.Height; y++)
            for (int x = 0; x < large.Width; x++, to += 3)
                Array.Copy(small.Pixels, 3 * ((y / zoom * small.Width) + (x / zoom)), large.Pixels, to, 3);
        return large;
    }

    private static Vector4 Mean(RgbImage image, int column, int row)
    {
        int side = Math.Min(image.Width, image.Height);
        (int From, int To) Span(int index, int length)
        {
            int margin = (length - side) / 2, from = index * side / FrameFormat.Width;
            return (margin + from, margin + Math.Max(from + 1, (index + 1) * side / FrameFormat.Width));
        }

        ((int left, int right), (int top, int bottom)) = (Span(column, image.Width), Span(row, image.Height));
        Vector3 sum = Vector3.Zero;
        for (int y = top; y < bottom; y++)
            for (int at = 3 * ((y * image.Width) + left), x = left; x < right; x++, at += 3)
                sum += new Vector3(image.Pixels[at], image.Pixels[at + 1], image.Pixels[at + 2]);
        sum /= (right - left) * (bottom - top);
        return Yuv.From(sum.X, sum.Y, sum.Z);
    }

    private static byte Level(float value) => byte.CreateSaturating(value + 0.5f);
}
