using BioTrack.Core.Common;

namespace BioTrack.Core.Perception;

/// <summary>
/// The frame's brightness, for the warning that the light differs from that in which the target was taught.
/// </summary>
internal static class ExposureMeter
{
    private const int Samples = 12;

    /// <summary>An even number of bytes that walks down the frame and scatters across it.</summary>
    private const int Stride = (FrameFormat.Height / Samples * FrameFormat.RowBytes) + 74;

    /// <summary>The mean luma of a few pixels, and at least 1.</summary>
    public static int Brightness(byte[] frame)
    {
        int sum = 0;
        for (int at = Stride / 8 * 2; at < Samples * Stride && at < FrameFormat.Bytes; at += Stride) sum += frame[at];
        return sum < Samples ? 1 : sum / Samples;
    }
}
