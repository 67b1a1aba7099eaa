using BioTrack.VideoTracking.SmallTargets;

namespace BioTrack.Sim.Tests.Offline.VideoTracking.SmallTargets;

internal static class Planes
{
    public static Plane Of(int width, int height, Func<int, int, double> value)
    {
        var plane = new Plane(width, height);
        for (int i = 0; i < width * height; i++) plane[i % width, i / width] = (float)value(i % width, i / width);
        return plane;
    }

    public static float[] Values(this Plane plane) =>
        [.. Enumerable.Range(0, plane.Height).SelectMany(y => plane.Row(y).ToArray())];
}
