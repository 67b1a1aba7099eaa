using System.Globalization;

namespace BioTrack.HostLink.Logs.Foxglove;

// The parts that Foxglove's messages share. Names and units are Foxglove's: metres, and colours from 0 to 1.

internal sealed record FoxgloveTime(long Sec, long Nsec)
{
    public static FoxgloveTime Zero { get; } = new(0, 0);

    public static FoxgloveTime Of(long timeNs) => new(timeNs / LogEntry.NsPerS, timeNs % LogEntry.NsPerS);
}

internal sealed record FoxgloveVector(double X, double Y, double Z)
{
    /// <summary>A tenth of a millimetre. More digits would only make the log larger.</summary>
    public const int Digits = 4;

    public double X { get; } = Math.Round(X, Digits);
    public double Y { get; } = Math.Round(Y, Digits);
    public double Z { get; } = Math.Round(Z, Digits);
}

internal sealed record FoxgloveQuaternion(double X, double Y, double Z, double W)
{
    public static FoxgloveQuaternion OfHeading(double headingDeg)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(headingDeg) / 2);
        return new(0, 0, Math.Round(sin, FoxgloveVector.Digits), Math.Round(cos, FoxgloveVector.Digits));
    }
}

internal sealed record FoxglovePose(FoxgloveVector Position, FoxgloveQuaternion Orientation)
{
    public static FoxglovePose At(double heightM) => Of(new Placement(0, 0, 0), heightM);

    public static FoxglovePose Of(Placement place, double heightM = 0) =>
        new(new(place.XM, place.YM, heightM), FoxgloveQuaternion.OfHeading(place.HeadingDeg));
}

internal sealed record FoxgloveColour(double R, double G, double B, double A)
{
    public static FoxgloveColour None { get; } = new(0, 0, 0, 0);

    /// <param name="hex">As #rrggbb. Anything else gives grey.</param>
    public static FoxgloveColour Of(string hex, double opacity = 1)
    {
        if (!int.TryParse(hex.AsSpan().TrimStart('#'), NumberStyles.HexNumber, null, out int rgb)) rgb = 0x808080;
        double Level(int shift) => Math.Round(((rgb >> shift) & 0xFF) / 255.0, 2);
        return new(Level(16), Level(8), Level(0), opacity);
    }
}

internal sealed record FoxgloveKeyValue(string Key, string Value);
