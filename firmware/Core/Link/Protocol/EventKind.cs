namespace BioTrack.Core.Link.Protocol;

internal enum EventKind
{
    Booted,
    Armed,
    Stopped,
    ModeChanged,

    /// <summary>Still armed, but the motors wait for the camera.</summary>
    Paused,

    Resumed,
}
