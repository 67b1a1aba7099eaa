using BioTrack.Core.Common;
using BioTrack.Files;
using BioTrack.HostLink.Settings;

namespace BioTrack.Cli.Commands.Robots;

/// <summary>A rectangle of a snapshot, as users write it.</summary>
internal static class RegionText
{
    /// <summary>From the pixels of a picture this many a side, to the nearest of the camera's.</summary>
    public static Region Parse(string option, string text, int side)
    {
        int[] numbers = [.. text.Split(',').Select(part => int.TryParse(part, out int number) ? number : -1)];
        if (numbers is not [>= 0 and int x, >= 0 and int y, > 0 and int width, > 0 and int height])
            throw new InputException($"{option} {text}: write it as X,Y,W,H in whole pixels, such as 40,42,16,12.");
        if (width > side - x || height > side - y)
            throw new InputException($"{option} {text}: reaches beyond the picture of {side} x {side} pixels.");
        int zoom = side / FrameFormat.Width;
        int Nearest(int pixel) => (pixel + (zoom / 2)) / zoom;
        return new Region(Nearest(x), Nearest(y), Nearest(x + width) - Nearest(x), Nearest(y + height) - Nearest(y));
    }
}
