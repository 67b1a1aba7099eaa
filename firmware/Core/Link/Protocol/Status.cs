namespace BioTrack.Core.Link.Protocol;

/// <summary>The first byte of every reply.</summary>
internal enum Status
{
    Ok,
    WrongVersion,
    UnknownKind,

    /// <summary>The payload has the wrong length, or a value out of range.</summary>
    Invalid,

    /// <summary>No hello since the robot started, or since it left lockstep by itself.</summary>
    NoSession,

    /// <summary>A later command has been obeyed already.</summary>
    Stale,

    NotArmed,
    NotAtRest,
    NotInLockstep,
    InLockstep,
    NoFrameYet,
    NoStorage,
    SaveFailed,
}
