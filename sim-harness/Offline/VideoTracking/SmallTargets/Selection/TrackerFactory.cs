using BioTrack.VideoTracking.SmallTargets.Detection;

namespace BioTrack.VideoTracking.SmallTargets.Selection;

/// <summary>Makes trackers. The observation model is measured once, and only if one of them needs it.</summary>
internal sealed class TrackerFactory
{
    private readonly Timing timing;
    private readonly Lazy<ObservationModel> model;
    private readonly Lazy<float[]> fixedSpeeds;

    /// <param name="converge">Finds the weights for the fixed-speed variant.</param>
    public TrackerFactory(Timing timing, Func<ObservationModel> measure, Func<ObservationModel, float[]> converge) =>
        (this.timing, model, fixedSpeeds) = (timing, new(measure), new(() => converge(Model)));

    public ObservationModel Model => model.Value;
    public float[] FixedSpeeds => fixedSpeeds.Value;

    /// <param name="threshold">The least response of one frame that counts. By default it is the paper's.</param>
    public ITargetTracker Create(TrackerKind kind, int width, int height, float? threshold = null) => kind switch
    {
        TrackerKind.Grid or TrackerKind.FixedSpeed => new GridTracker(
            width, height, timing, Model, kind == TrackerKind.Grid ? null : FixedSpeeds,
            threshold ?? GridTracker.PaperThreshold),
        TrackerKind.Facilitation => new Facilitation(width, height, timing, threshold ?? GainField.PaperThreshold),
        TrackerKind.ConstantGain => new ConstantGain(width, height, threshold ?? GainField.PaperThreshold),
        _ => new StrongestResponse(threshold ?? GainField.PaperThreshold),
    };
}
