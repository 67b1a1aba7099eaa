using System.Numerics;
using BioTrack.Core.Estimation.Target;
using BioTrack.VideoTracking.Boxes;

namespace BioTrack.Studies.Hap;

/// <summary>
/// Mean shift in a video, started each frame where the firmware's filter on each axis expects the target.
/// </summary>
internal sealed class FilteredMeanShift(ColourField first, Box target, FilterTuning tuning)
{
    private readonly HistogramMeanShift meanShift = new(first, target);
    private readonly HapFilter across = tuning.NewFilter(target.CentreX), down = tuning.NewFilter(target.CentreY);

    public Vector2 Place => new(across.Value, down.Value);

    /// <summary>Returns λ.</summary>
    public float Track(ColourField view)
    {
        across.Predict(1, FilterTuning.ProcessNoise);
        down.Predict(1, FilterTuning.ProcessNoise);
        (Vector2 found, float resemblance) = meanShift.Seek(view, Place);
        tuning.Correct(across, found.X, resemblance);
        tuning.Correct(down, found.Y, resemblance);
        return resemblance;
    }
}
