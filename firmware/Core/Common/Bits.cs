namespace BioTrack.Core.Common;

internal static class Bits
{
    /// <summary>How many of the low 31 bits are set.</summary>
    public static int Count(int bits)
    {
        bits -= (bits >> 1) & 0x5555_5555;
        bits = (bits & 0x3333_3333) + ((bits >> 2) & 0x3333_3333);
        return ((bits + (bits >> 4)) & 0x0F0F_0F0F) % 255;
    }
}
