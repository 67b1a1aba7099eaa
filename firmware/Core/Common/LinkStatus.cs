namespace BioTrack.Core.Common;

/// <summary>What the link tells the supervisor each time that it has read the line.</summary>
internal sealed class LinkStatus
{
    /// <summary>Since the host was last heard. It stops growing at <see cref="int.MaxValue"/>.</summary>
    public int SilentMs = int.MaxValue;

    /// <summary>Whether the host supplies the inputs and the time, and whether the real motors follow then.</summary>
    public bool Lockstep, LockstepDrivesMotors;
}
