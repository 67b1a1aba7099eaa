namespace BioTrack.Core.Modes;

/// <summary>What can end a mode. <see cref="ModeTransitions"/> says what follows.</summary>
internal enum ModeEvent
{
    None,

    /// <summary>A driven wheel has hardly turned for a while.</summary>
    Stalled,

    /// <summary>Something was taken for the target.</summary>
    Sighted,

    /// <summary>What was pursued turned out to be a look-alike.</summary>
    Dismissed,

    /// <summary>The target is within the capture distance.</summary>
    Reached,

    /// <summary>It has got away again.</summary>
    Escaped,

    /// <summary>It is out of sight, and an obstacle stands in the way.</summary>
    Hidden,

    /// <summary>There is an obstacle to look behind.</summary>
    OccluderChosen,

    /// <summary>The mode has done what it can without finding the target.</summary>
    Finished,
}
