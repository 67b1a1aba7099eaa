namespace BioTrack.VideoTracking.SmallTargets.Detection;

/// <summary>The kind of target, against its background.</summary>
internal enum Polarity
{
    Dark,
    Light,
    Both,
}

/// <summary>James 2019's elementary small target motion detector (section 3.2), at every pixel of a frame.</summary>
internal sealed class DenseEstmd
{
    /// <summary>Less work than this is done before another core has woken.</summary>
    private const int LeastPixelsPerStrip = 20_000;

    private const int LeastRowsPerStrip = 24;

    private readonly Strip[] strips;

    /// <param name="threads">By default, as many as pay. The result does not depend on it.</param>
    public DenseEstmd(int width, int height, Timing timing, Polarity polarity = Polarity.Dark, int? threads = null)
    {
        int worthwhile = Math.Min(width * height / LeastPixelsPerStrip, height / LeastRowsPerStrip);
        int count = Math.Clamp(threads ?? Math.Min(worthwhile, Environment.ProcessorCount), 1, height);
        Response = new Plane(width, height);
        strips = [.. Enumerable.Range(0, count).Select(i =>
            new Strip(width, height, height * i / count, height * (i + 1) / count, timing, polarity))];
    }

    /// <summary>The response to the latest frame.</summary>
    public Plane Response { get; }

    /// <summary>Takes a frame of luminance from 0 to 1, and gives the strongest response, if there is any.</summary>
    public TargetDetection? Step(Plane luminance)
    {
        if ((luminance.Width, luminance.Height) != (Response.Width, Response.Height))
            throw new ArgumentException("The frame has another size than the detector.", nameof(luminance));
        if (strips.Length == 1) strips[0].Step(luminance, Response);
        else StepTogether(luminance);

        TargetDetection? best = null;
        foreach (Strip strip in strips)
        {
            if (strip.Peak?.Response > (best?.Response ?? 0)) best = strip.Peak;
        }

        return best;
    }

    private void StepTogether(Plane luminance) =>
        Parallel.For(0, strips.Length, i => strips[i].Step(luminance, Response));
}
