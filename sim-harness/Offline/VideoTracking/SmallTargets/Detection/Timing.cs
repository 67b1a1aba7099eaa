namespace BioTrack.VideoTracking.SmallTargets.Detection;

/// <summary>Restates constants that the paper gives for 1 ms a frame.</summary>
internal readonly record struct Timing(double FramesPerSecond)
{
    /// <summary>
    /// The band-pass filter answers a step with 18 ms of one sign and then as much of the other. A longer frame would
    /// average the answer away, so slower videos keep this rate's constants, counted in frames.
    /// </summary>
    public const double SlowestRate = 60;

    public static Timing Paper => new(1000);

    /// <summary>The model's time that passes with each frame.</summary>
    public double FrameMs => 1000 / Math.Max(FramesPerSecond, SlowestRate);

    /// <summary>The nearest number of frames, and at least one.</summary>
    public int Frames(double milliseconds) => Math.Max(1, (int)Math.Round(milliseconds / FrameMs));

    /// <summary>The fraction of its way to the input that a first-order filter goes in a frame.</summary>
    /// <param name="pole">The fraction of its state that it keeps in a millisecond.</param>
    public float Rate(double pole) => (float)(1 - Math.Pow(pole, FrameMs));

    /// <summary>The same for equation 4's filter with this time constant.</summary>
    public float RateOfLag(double timeConstantMs) => Rate(timeConstantMs / (1 + timeConstantMs));
}
