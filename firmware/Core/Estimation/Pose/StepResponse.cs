namespace BioTrack.Core.Estimation.Pose;

/// <summary>
/// How a first-order lag answers within one tick: the mean over the tick and the value at its end. An order acts after
/// a delay, so the last two orders can each begin to act within it.
/// </summary>
internal sealed class StepResponse
{
    /// <summary>What is left of a difference from the steady speed at the tick's start.</summary>
    public float DecayMean, DecayEnd;

    /// <summary>How much has come of the step to the order before last, and of the step to the last.</summary>
    public float FirstMean, FirstEnd, SecondMean, SecondEnd;

    /// <summary>For how long each of those orders will still act before a new one can.</summary>
    public float PreviousPendingS, NewestPendingS;

    /// <param name="previousSeconds">The length of the tick before this one.</param>
    public void Update(float seconds, float previousSeconds, float delayS, float lagS)
    {
        float firstS = delayS > previousSeconds ? seconds + previousSeconds - delayS : seconds,
            secondS = seconds - delayS;
        DecayEnd = Decay(seconds / lagS);
        DecayMean = (1 - DecayEnd) * lagS / seconds;
        FirstEnd = firstS > 0 ? 1 - Decay(firstS / lagS) : 0;
        FirstMean = firstS > 0 ? (firstS - (lagS * FirstEnd)) / seconds : 0;
        SecondEnd = secondS > 0 ? 1 - Decay(secondS / lagS) : 0;
        SecondMean = secondS > 0 ? (secondS - (lagS * SecondEnd)) / seconds : 0;
        PreviousPendingS = secondS < 0 ? -secondS : 0;
        NewestPendingS = delayS - PreviousPendingS;
    }

    /// <summary>e to the minus x, within 0.01.</summary>
    private static float Decay(float x) => 1 / (1 + (x * (1 + (x * (0.48f + (x * 0.235f))))));
}
