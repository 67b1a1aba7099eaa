using System.Runtime.CompilerServices;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>A colour model's verdict on every pixel of a patch, ready to be asked about any box of the frame.</summary>
internal sealed class ColourMap(ImagePatch patch)
{
    /// <summary>The outer side of the ring that a box is compared with, in sides of the box.</summary>
    private const float RingScale = 1.6f;

    private readonly SummedArea sums = new(patch.Width, patch.Height);
    private readonly float[] row = new float[patch.Width];

    /// <summary>Call after the patch is sampled.</summary>
    public void Update(ColourClassifier colours)
    {
        for (int y = 0; y < patch.Height; y++)
        {
            colours.Classify(patch, y, row);
            sums.SetRow(y, row);
        }
    }

    /// <summary>The mean chance over a square of the patch's own pixels.</summary>
    public float Mean(int x, int y, int side) => sums.Sum(x, y, x + side, y + side) / (side * side);

    /// <summary>How much more a box looks like the target than the ring round it does, from -1 to 1.</summary>
    [MethodImpl(Jit.Hot)]
    public float Contrast(Box box)
    {
        Box region = patch.Region;
        (float across, float down) = (patch.Width / region.Width, patch.Height / region.Height);
        Box inner = box.At((box.CentreX - region.Left) * across, (box.CentreY - region.Top) * down)
            .Scaled(across, down);
        float inside = sums.Sum(inner), ring = sums.Sum(inner.Scaled(RingScale)) - inside;
        return (inside - ring / (RingScale * RingScale - 1)) / inner.Area;
    }
}
