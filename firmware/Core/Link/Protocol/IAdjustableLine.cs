namespace BioTrack.Core.Link.Protocol;

/// <summary>A serial port whose baud rate can change while it is open.</summary>
internal interface IAdjustableLine : ILine
{
    /// <summary>False, with nothing changed, while bytes are still being sent at the old rate. Never waits.</summary>
    bool TrySetBaud(int baud);
}
