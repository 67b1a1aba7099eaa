namespace BioTrack.VideoTracking.Boxes.Scoring;

/// <summary>The OTB benchmark's measures, which Guo 2015 uses too, over the frames that have a true box.</summary>
internal sealed class BoxScore
{
    private const float SuccessOverlap = 0.5f, PrecisionPixels = 20;

    private int successes, precise;
    private double overlapSum, errorSum;

    public int Frames { get; private set; }

    /// <summary>The fraction of frames whose overlap is above one half.</summary>
    public double SuccessRate => (double)successes / Frames;

    /// <summary>The fraction of frames whose centre is within 20 pixels.</summary>
    public double Precision => (double)precise / Frames;

    public double MeanOverlap => overlapSum / Frames;
    public double MeanCentreErrorPx => errorSum / Frames;

    public void Add(Box found, Box truth)
    {
        (float overlap, float error) = (found.Overlap(truth), found.DistanceTo(truth));
        Frames++;
        overlapSum += overlap;
        errorSum += error;
        if (overlap > SuccessOverlap) successes++;
        if (error <= PrecisionPixels) precise++;
    }
}
