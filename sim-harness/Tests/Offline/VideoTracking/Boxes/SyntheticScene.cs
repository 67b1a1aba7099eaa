using BioTrack.Media;
using BioTrack.Studies;
using BioTrack.VideoTracking.Boxes;

namespace BioTrack.Sim.Tests.Offline.VideoTracking.Boxes;

/// <summary>Makes frames in which a chequered target stands before cluttered scenery.</summary>
internal static class SyntheticScene
{
    public const int Width = 240, Height = 160;

    private static readonly RgbImage Scenery = Backgrounds.Generate(seed: 3).Images[0];
    private static readonly byte[][] Squares =
        [[250, 220, 20], [20, 30, 200], [220, 30, 30], [10, 10, 10], [245, 245, 245]];

    /// <summary>A target that walks to the right and bobs.</summary>
    public static Box Walker(int frame) => new(40 + 3 * frame, 80 + 12 * MathF.Sin(frame / 4f), 24, 32);

    public static RgbImage Frame(Box? target, bool grey = false)
    {
        var frame = new RgbImage(Width, Height);
        for (int i = 0; i < Width * Height; i++)
        {
            (int y, int x) = Math.DivRem(i, Width);
            ReadOnlySpan<byte> rgb = Scenery.Pixels.AsSpan(3 * (y * Scenery.Width + x), 3);
            if (target is Box box && x >= box.Left && x < box.Right && y >= box.Top && y < box.Bottom)
            {
                int column = (int)(3 * (x - box.Left) / box.Width), row = (int)(3 * (y - box.Top) / box.Height);
                rgb = Squares[(column + 3 * row) % Squares.Length];
            }

            if (grey) frame.Pixels.AsSpan(3 * i, 3).Fill((byte)((rgb[0] + rgb[1] + rgb[2]) / 3));
            else rgb.CopyTo(frame.Pixels.AsSpan(3 * i));
        }

        return frame;
    }

    /// <summary>Writes the frames to a folder, and returns its path.</summary>
    public static string Write(string folder, IEnumerable<Box?> targets)
    {
        foreach ((int index, Box? target) in targets.Index())
            ImageFile.WritePng(Path.Combine(folder, $"{index}.png"), Frame(target));
        return folder;
    }
}
