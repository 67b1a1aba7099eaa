namespace BioTrack.Core.Link.Protocol;

/// <summary>
/// The envelope of every message, as docs/link.md specifies it. No version may change it: that is how each end can
/// tell another version from noise.
/// <code>F7 B1, version, kind, payload length, sequence (2), payload, CRC-32 of all before it (4)</code>
/// </summary>
internal static class Packet
{
    public const byte Version = 1;
    public const byte FirstMark = 0xF7, SecondMark = 0xB1;

    public const int VersionAt = 2, KindAt = 3, LengthAt = 4, SequenceAt = 5;
    public const int HeaderBytes = 7, CrcBytes = 4;
    public const int OverheadBytes = HeaderBytes + CrcBytes;
    public const int MaxPayloadBytes = 255;
    public const int MaxBytes = OverheadBytes + MaxPayloadBytes;

    public const int SequenceMask = 0xFFFF;

    /// <summary>The speed of the robot's serial port as it is shipped.</summary>
    public const int DefaultBaud = 115200;
}
