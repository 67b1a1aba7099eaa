using BioTrack.Media;

namespace BioTrack.MotionCapture.Features;

/// <summary>
/// Turns one camera's frames into features: patches that differ from the background, and their moments.
/// </summary>
internal sealed class FeatureFinder(RgbImage emptyArena, double threshold = FeatureFinder.DefaultThreshold)
{
    public const double DefaultThreshold = 25;

    // Pixels this close belong together, so that a line in the floor's pattern does not cut an object in two.
    private const int Reach = 2;
    private const int MinPixels = 3;

    private readonly int width = emptyArena.Width;
    private readonly int height = emptyArena.Height;
    private readonly Background background = new(emptyArena, threshold);
    private readonly Separator separator = new();
    private readonly byte[] difference = new byte[emptyArena.Width * emptyArena.Height];
    private readonly List<(int U, int V, byte Difference)> patch = [];

    /// <summary>Takes the frames in order.</summary>
    public List<Feature> Find(RgbImage frame)
    {
        background.Subtract(frame, difference);
        var patches = new List<Patch>();
        for (int at = 0; difference.AsSpan(at).IndexOfAnyExcept((byte)0) is int skipped and >= 0;)
        {
            at += skipped;
            TakePatch(at % width, at / width);
            if (patch.Count >= MinPixels) patches.Add(new Patch([.. patch]));
        }

        patches = [.. patches.OrderByDescending(each => each.Pixels.Count).Take(FeatureFrame.MaxPerCamera)];
        return [.. separator.Separate(patches).Select(each => each.Feature).Take(FeatureFrame.MaxPerCamera)];
    }

    private void TakePatch(int firstU, int firstV)
    {
        patch.Clear();
        Take(firstU, firstV);
        for (int next = 0; next < patch.Count; next++)
        {
            (int fromU, int fromV, _) = patch[next];
            for (int v = Math.Max(0, fromV - Reach); v <= Math.Min(height - 1, fromV + Reach); v++)
                for (int u = Math.Max(0, fromU - Reach); u <= Math.Min(width - 1, fromU + Reach); u++)
                    Take(u, v);
        }
    }

    private void Take(int u, int v)
    {
        ref byte value = ref difference[v * width + u];
        if (value != 0) patch.Add((u, v, value));
        value = 0;
    }
}
