using System.Numerics;
using System.Runtime.CompilerServices;

namespace BioTrack.VideoTracking.SmallTargets.Detection;

/// <summary>
/// The whole ESTMD for some rows of a frame. It also works on the rows just beyond them, so that strips share no state
/// and need not wait for each other. Each row passes through all stages while it is in the cache.
/// </summary>
internal sealed class Strip
{
    /// <summary>How far a pixel is felt: one row by equation 2, and two more by equation 6.</summary>
    private const int Reach = 3;

    private const int RecentRows = 4;

    private readonly int top, bottom, first, height, width;
    private readonly Polarity polarity;
    private readonly BandPass bandPass;
    private readonly Channel on, off;
    private readonly Plane filtered, columnSums, contrast;
    private bool started;

    public Strip(int width, int frameHeight, int top, int bottom, Timing timing, Polarity polarity)
    {
        (this.width, this.top, this.bottom, this.polarity) = (width, top, bottom, polarity);
        first = Math.Max(0, top - Reach);
        height = Math.Min(frameHeight, bottom + Reach) - first;
        bandPass = new BandPass(width, height, timing);
        (on, off) = (new Channel(width, height, 1, timing), new Channel(width, height, -1, timing));
        (filtered, columnSums, contrast) = (new(width, RecentRows), new(width, 1), new(width, 1));
    }

    public TargetDetection? Peak { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Step(Plane luminance, Plane response)
    {
        for (int y = 0; !started && y < height; y++) bandPass.Settle(y, luminance.Vectors(first + y));
        started = true;

        for (int y = 0; y < height + Reach; y++)
        {
            if (y < height) bandPass.Filter(y, luminance.Vectors(first + y), Filtered(y));
            if (y >= 1 && y <= height) Split(y - 1);
            int frameRow = first + y - Reach;
            if (frameRow >= top && frameRow < bottom) Respond(y - Reach, response);
        }

        Peak = response.Peak(top, bottom);
    }

    /// <summary>Equation 2, and its result into both channels.</summary>
    [MethodImpl(Jit.Hot)]
    private void Split(int y)
    {
        VectorRow above = Filtered(y - 1), centre = Filtered(y), below = Filtered(y + 1);
        VectorRow sums = columnSums.Vectors(0), output = contrast.Vectors(0);
        for (nint x = 0, end = width; x < end; x += VectorRow.Step) sums[x] = above[x] + centre[x] + below[x];
        columnSums.ExtendRow(0);
        for (nint x = 0, end = width; x < end; x += VectorRow.Step)
            output[x] = centre[x] - (sums[x - 1] + sums[x] + sums[x + 1]) * (1f / 9);
        on.Adapt(y, output);
        off.Adapt(y, output);
    }

    [MethodImpl(Jit.Hot)]
    private void Respond(int y, Plane response)
    {
        on.Inhibit(y);
        off.Inhibit(y);
        VectorRow output = response.Vectors(first + y);
        for (nint x = 0, end = width; x < end; x += VectorRow.Step) output[x] = Vector<float>.Zero;

        // A dark target dims a pixel and then lets it brighten.
        if (polarity != Polarity.Light) off.Correlate(y, on, output);
        if (polarity != Polarity.Dark) on.Correlate(y, off, output);
        response.TrimRow(first + y);
    }

    [MethodImpl(Jit.Inline)]
    private VectorRow Filtered(int y) => filtered.Vectors(Math.Clamp(y, 0, height - 1) & (RecentRows - 1));
}
