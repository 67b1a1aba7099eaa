namespace BioTrack.Core.Common;

/// <summary>What to do about a target that has stayed out of sight. The numbers are Baum 2013's.</summary>
internal enum Policy
{
    None = 0,

    /// <summary>Drive to where the target was last seen.</summary>
    LastSeen = 1,

    /// <summary>Drive to where its motion should have taken it.</summary>
    Predicted = 2,

    /// <summary>Give up this chase and search afresh.</summary>
    Search = 3,

    /// <summary>Stand and watch the place. The paper's mantises do this; its robot does not.</summary>
    Wait = 4,
}
