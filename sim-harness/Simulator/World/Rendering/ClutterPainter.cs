using BioTrack.Media;

namespace BioTrack.Simulator.World.Rendering;

/// <summary>
/// Paints a panorama by the dead-leaves model: overlapping patches whose sizes follow a power law. That gives the
/// edges at every scale, the target-sized specks and the spectrum of a natural photograph.
/// </summary>
internal static class ClutterPainter
{
    private const int Width = Backdrop.Around, Height = Width / 2;
    private const int Leaves = 90_000;
    private const float MinRadiusPx = 1.6f, MaxRadiusPx = 45, MaxStretch = 2.5f, Tint = 12;

    // Foliage, earth, stone, sky and shade.
    private static readonly Vector3[] Palette =
    [
        new(88, 118, 58), new(135, 150, 85), new(140, 110, 82), new(175, 155, 125),
        new(135, 135, 135), new(150, 175, 205), new(205, 208, 210), new(55, 58, 50),
    ];

    public static RgbImage Paint(int seed)
    {
        var random = new SeededRandom(seed, "clutter");
        var image = new RgbImage(Width, Height);
        Array.Fill(image.Pixels, (byte)110);
        for (int leaf = 0; leaf < Leaves; leaf++)
        {
            // A density of 1/r³ covers the same area at every scale.
            float radius = 1 / MathF.Sqrt(
                random.Between(1 / (MaxRadiusPx * MaxRadiusPx), 1 / (MinRadiusPx * MinRadiusPx)));
            Vector3 colour = (Palette[random.Below(Palette.Length)] * random.Between(0.5f, 1.2f))
                + new Vector3(random.Between(-Tint, Tint), random.Between(-Tint, Tint), random.Between(-Tint, Tint));
            Ellipse(
                image,
                random.Below(Width),
                random.Below(Height),
                radius,
                radius * random.Between(1, MaxStretch),
                colour);
        }

        return image;
    }

    private static void Ellipse(RgbImage image, int centreX, int centreY, float radiusX, float radiusY, Vector3 colour)
    {
        (byte, byte, byte) rgb =
            (byte.CreateSaturating(colour.X), byte.CreateSaturating(colour.Y), byte.CreateSaturating(colour.Z));
        for (int y = Math.Max(0, centreY - (int)radiusY); y <= Math.Min(Height - 1, centreY + (int)radiusY); y++)
        {
            float rise = (y - centreY) / radiusY;
            int reach = (int)(radiusX * MathF.Sqrt(1 - (rise * rise)));
            for (int x = centreX - reach; x <= centreX + reach; x++)
            {
                int at = 3 * ((y * Width) + ((x + Width) % Width));
                (image.Pixels[at], image.Pixels[at + 1], image.Pixels[at + 2]) = rgb;
            }
        }
    }
}
