using System.Numerics;
using BioTrack.Media;

namespace BioTrack.MotionCapture.Features;

/// <summary>
/// Turns one camera's frames into features: blobs that differ from the background, and their moments.
/// </summary>
/// <param name="initial">The first background.</param>
/// <param name="isEmpty">Whether that is known to hold no object. One that does leaves a ghost when it moves
/// off.</param>
/// <param name="gains">How much brighter it is than the picture of the empty arena, if there is one.</param>
internal sealed class FeatureDetector(
    RgbImage initial, double threshold = FeatureDetector.DefaultThreshold, bool isEmpty = true, Vector3? gains = null)
{
    public const double DefaultThreshold = 25;

    // Pixels this close belong together, so that a line in the floor's pattern does not cut an object in two.
    private const int JoinPixels = 2;
    private const int MinPixels = 3;

    // So much foreground is no object but a lamp, or a hand before the lens. If it lasts, it is the new background.
    private const double MaxForegroundFraction = 0.4;
    private const int FramesToRestart = 25;

    private readonly int width = initial.Width;
    private readonly int height = initial.Height;
    private readonly BlobSplitter splitter = new();
    private readonly byte[] difference = new byte[initial.Width * initial.Height];
    private readonly List<(int U, int V, byte Difference)> blob = [];
    private BackgroundModel background = new(initial, threshold, gains ?? Vector3.One);
    private GhostFilter? ghosts = isEmpty ? null : new();
    private int framesChanged;

    /// <summary>How often the whole picture changed for good, so that the background was taken anew.</summary>
    public int Restarts { get; private set; }

    /// <param name="view">A picture from the camera, perhaps with objects in it.</param>
    /// <param name="emptyArena">One without them, if there is any.</param>
    public static FeatureDetector StartingFrom(RgbImage view, RgbImage? emptyArena, double threshold)
    {
        if (emptyArena is null) return new(view, threshold, isEmpty: false);
        RgbImage initial = InitialBackground.RemoveStationaryObjects(view, emptyArena, threshold);
        return new(initial, threshold, isEmpty: true, ColourTransform.Between(emptyArena, view).Gains);
    }

    /// <summary>Takes the frames in order.</summary>
    public List<Feature> Find(RgbImage frame)
    {
        background.Subtract(frame, difference);
        bool isChanged = difference.AsSpan().Count((byte)0) < (1 - MaxForegroundFraction) * difference.Length;
        framesChanged = isChanged ? framesChanged + 1 : 0;
        if (framesChanged == FramesToRestart) Restart(frame);
        if (isChanged) return [];

        var blobs = new List<ForegroundBlob>();
        for (int at = 0; difference.AsSpan(at).IndexOfAnyExcept((byte)0) is int skipped and >= 0;)
        {
            at += skipped;
            GrowBlob(at % width, at / width);
            if (blob.Count >= MinPixels) blobs.Add(new ForegroundBlob([.. blob]));
        }

        blobs = [.. blobs.OrderByDescending(each => each.Pixels.Count).Take(FeatureFrame.MaxPerCamera)];
        ghosts?.Remove(blobs, frame, background);
        return [.. splitter.Split(blobs).Select(each => each.Feature).Take(FeatureFrame.MaxPerCamera)];
    }

    private void Restart(RgbImage frame)
    {
        (background, ghosts, framesChanged) = (new BackgroundModel(frame, threshold, Vector3.One), new(), 0);
        Restarts++;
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
