namespace BioTrack.Media;

/// <summary>
/// Numbers a video's pictures by their time stamps. A long interval among steady short ones means that frames were
/// lost, and their numbers stay free. A run of long intervals means that the camera changed its rate, and none were.
/// </summary>
internal sealed class FrameClock
{
    /// <summary>How many intervals after a long one show whether the rate has changed.</summary>
    public const int LookAhead = 4;

    /// <summary>How many of the latest intervals give the usual one.</summary>
    private const int Memory = 8;

    /// <summary>Intervals within this fraction of the usual one are steady.</summary>
    private const double JitterFraction = 0.25;

    /// <summary>A longer interval, or one backwards, is a reset clock, as where recordings are joined.</summary>
    private const double MaxGapS = 60;

    /// <summary>How far H.264 and HEVC may store a picture from its place.</summary>
    private const int MaxReorderedFrames = 16;

    private readonly Queue<double> recent = [];
    private readonly double statedIntervalS;
    private double? lastStampS;
    private int oddIntervals;

    /// <param name="originS">The time stamp that frame 0 had, if the pictures start later for being damaged.</param>
    public FrameClock(double framesPerSecond, double? originS)
    {
        statedIntervalS = 1 / framesPerSecond;
        (lastStampS, TimeS) = (originS - statedIntervalS, -statedIntervalS);
    }

    /// <summary>Whether to take no gap for lost frames, and simply count the pictures.</summary>
    public bool IgnoresGaps { get; init; }

    /// <summary>Of the latest picture.</summary>
    public int Number { get; private set; } = -1;

    /// <summary>Of the latest picture, since frame 0.</summary>
    public double TimeS { get; private set; }

    /// <summary>Whether several intervals were neither the stated one nor explained by lost frames.</summary>
    public bool RateVaries => oddIntervals > LookAhead;

    /// <summary>The lower median of the intervals between some time stamps.</summary>
    public static double? UsualInterval(IEnumerable<double?> stampsS) => Median([.. Intervals(stampsS)]);

    /// <summary>
    /// Whether a picture belongs at or shortly before the latest one, so that its number has gone by.
    /// </summary>
    public bool IsLate(double? stampS) => (lastStampS - stampS) / statedIntervalS is >= 0 and <= MaxReorderedFrames;

    /// <param name="stampsS">The next picture's time stamp, and then up to <see cref="LookAhead"/> more.</param>
    public void Advance(IReadOnlyList<double?> stampsS)
    {
        double usual = recent.Count > 0 ? Median([.. recent])!.Value : statedIntervalS;
        double interval = stampsS[0] - lastStampS is > 0 and <= MaxGapS and double measured ? measured : usual;
        int periods = (int)Math.Round(interval / usual);
        if (periods < 2 || IgnoresGaps || !IsSteady(usual, [.. Intervals(stampsS)])) periods = 1;

        if (!IsNear(interval / periods, statedIntervalS)) oddIntervals++;
        (Number, TimeS, lastStampS) = (Number + periods, TimeS + interval, stampsS[0]);
        recent.Enqueue(interval / periods);
        if (recent.Count > Memory) recent.Dequeue();
    }

    private static IEnumerable<double> Intervals(IEnumerable<double?> stampsS) =>
        stampsS.Zip(stampsS.Skip(1), (earlier, later) => later - earlier ?? 0).Where(interval => interval > 0);

    private static double? Median(double[] values) =>
        values.Length == 0 ? null : values.Order().ElementAt((values.Length - 1) / 2);

    private static bool IsNear(double interval, double usual) => Math.Abs(interval - usual) <= JitterFraction * usual;

    /// <summary>Whether the camera kept to the usual interval before now, and comes back to it.</summary>
    private bool IsSteady(double usual, double[] following) =>
        recent.Count(interval => !IsNear(interval, usual)) <= recent.Count / 4
        && (following.Length == 0 || following.Any(interval => IsNear(interval, usual)));
}
