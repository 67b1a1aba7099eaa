using System.Globalization;

namespace BioTrack.Simulator.World;

/// <summary>A surface's colour in white light, as sRGB.</summary>
internal readonly record struct Paint(byte Red, byte Green, byte Blue)
{
    /// <summary>The lanes red, green, blue and zero.</summary>
    public Vector4 Rgb => new(Red, Green, Blue, 0);

    public static Paint From(Vector4 rgb) => new(Level(rgb.X), Level(rgb.Y), Level(rgb.Z));

    /// <summary>Reads "#rrggbb". Null if it is anything else.</summary>
    public static Paint? Parse(string text) => text.Trim().TrimStart('#') is { Length: 6 } digits
        && int.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out int rgb)
            ? new Paint((byte)(rgb >> 16), (byte)(rgb >> 8), (byte)rgb)
            : null;

    public Paint Scaled(float brightness) => From(Rgb * brightness);

    public override string ToString() => $"#{Red:x2}{Green:x2}{Blue:x2}";

    private static byte Level(float value) => byte.CreateSaturating(value + 0.5f);
}
