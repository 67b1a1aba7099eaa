using BioTrack.Media;

namespace BioTrack.MotionCapture.Features;

/// <summary>
/// Turns one camera's frames into features: blobs that differ from the background, and their moments.
/// </summary>
internal sealed class FeatureDetector(RgbImage emptyArena, double threshold = FeatureDetector.DefaultThreshold)
{
    public const double DefaultThreshold = 25;

    // Pixels this close belong together, so that a line in the floor's pattern does not cut an object in two.
    private const int JoinPixels = 2;
    private const int MinPixels = 3;

    private readonly int width = emptyArena.Width;
    private readonly int height = emptyArena.Height;
    private readonly BackgroundModel background = new(emptyArena, threshold);
    private readonly BlobSplitter splitter = new();
    private readonly byte[] difference = new byte[emptyArena.Width * emptyArena.Height];
    private readonly List<(int U, int V, byte Difference)> blob = [];

    /// <summary>Takes the frames in order.</summary>
    public List<Feature> Find(RgbImage frame)
    {
        background.Subtract(frame, difference);
        var blobs = new List<Blob>();
        for (int at = 0; difference.AsSpan(at).IndexOfAnyExcept((byte)0) is int skipped and >= 0;)
        {
            at += skipped;
            GrowBlob(at % width, at / width);
            if (blob.Count >= MinPixels) blobs.Add(new Blob([.. blob]));
        }

        blobs = [.. blobs.OrderByDescending(each => each.Pixels.Count).Take(FeatureFrame.MaxPerCamera)];
        return [.. splitter.Split(blobs).Select(each => each.Feature).Take(FeatureFrame.MaxPerCamera)];
    }

    private void GrowBlob(int firstU, int firstV)
    {
        blob.Clear();
        Take(firstU, firstV);
        for (int next = 0; next < blob.Count; next++)
        {
            (int fromU, int fromV, _) = blob[next];
            for (int v = Math.Max(0, fromV - JoinPixels); v <= Math.Min(height - 1, fromV + JoinPixels); v++)
                for (int u = Math.Max(0, fromU - JoinPixels); u <= Math.Min(width - 1, fromU + JoinPixels); u++)
                    Take(u, v);
        }
    }

    private void Take(int u, int v)
    {
        ref byte value = ref difference[v * width + u];
        if (value != 0) blob.Add((u, v, value));
        value = 0;
    }
}
