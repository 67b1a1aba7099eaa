namespace BioTrack.Core.Common;

/// <summary>What the mode manager is doing. Vision and estimation read it in the next tick.</summary>
internal sealed class ModeStatus
{
    public Mode Mode;

    /// <summary>The policy that awaits its outcome.</summary>
    public Policy Policy;

    /// <summary>Whether the robot stands so that ESTMD can watch for motion.</summary>
    public bool Staring;

    /// <summary>Whether a full search has found no mover, and the robot turns to the best still match.</summary>
    public bool WantsStillMatch;
}
