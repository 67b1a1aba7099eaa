using BioTrack.Core.Link.Protocol;

namespace BioTrack.Core.Link.Services;

/// <summary>
/// A faster baud rate, lent to a host in lockstep. The port goes back to its usual rate when lockstep ends or the host
/// is no longer heard, so a rate that the cable cannot carry never cuts the robot off.
/// </summary>
/// <param name="line">Null if its rate is fixed.</param>
internal sealed class BaudSwitch(IAdjustableLine? line)
{
    /// <summary>Silence for this long brings the usual rate back.</summary>
    public const int FallBackMs = 1000;

    private const int MinBaud = 9600, MaxBaud = 3_000_000;

    /// <summary>Whether <see cref="Update"/> has anything to do. A field, since every look at the line asks.</summary>
    public bool Active;

    private int _baud = Packet.DefaultBaud, _wantedBaud = Packet.DefaultBaud;

    public Status Request(int baud)
    {
        if (line == null) return Status.UnknownKind;
        if (baud is < MinBaud or > MaxBaud) return Status.Invalid;
        _wantedBaud = baud;
        Active = true;
        return Status.Ok;
    }

    /// <param name="repliesSent">A reply must leave at the rate that its request came at.</param>
    public void Update(bool inLockstep, int silentMs, bool repliesSent)
    {
        if (!inLockstep || silentMs > FallBackMs) _wantedBaud = Packet.DefaultBaud;
        if (_baud != _wantedBaud && repliesSent && line!.TrySetBaud(_wantedBaud)) _baud = _wantedBaud;
        Active = _baud != Packet.DefaultBaud || _wantedBaud != Packet.DefaultBaud;
    }
}
