using System.Numerics;
using BioTrack.Core.Estimation.Target;
using BioTrack.VideoTracking.Boxes;

namespace BioTrack.Studies.Hap;

/// <summary>
/// Mean shift in a film, started each frame where the firmware's filter on each axis expects the target.
/// </summary>
internal sealed class Follower(View first, Box target, Tuning tuning)
{
    private readonly MeanShift meanShift = new(first, target);
    private readonly HapFilter across = tuning.NewFilter(target.CentreX), down = tuning.NewFilter(target.CentreY);

    public Vector2 Place => new(across.Value, down.Value);

    /// <summary>Returns λ.</summary>
    public float Follow(View view)
    {
        across.Predict(1, Tuning.ProcessNoise);
        down.Predict(1, Tuning.ProcessNoise);
        (Vector2 found, float resemblance) = meanShift.Seek(view, Place);
        tuning.Correct(across, found.X, resemblance);
        tuning.Correct(down, found.Y, resemblance);
        return resemblance;
    }
}
