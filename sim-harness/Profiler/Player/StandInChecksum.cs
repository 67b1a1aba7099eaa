using BioTrack.Core.Link.Protocol;

namespace BioTrack.Profiler.Player;

/// <summary>
/// Takes the place of CRC-32 at both ends of a replayed link. A board has that natively, but the desktop interpreter's
/// mscorlib has not, and an interpreted one would swamp the cost of the link.
/// </summary>
internal sealed class StandInChecksum : IChecksum
{
    public int Of(byte[] bytes, int offset, int count) =>
        count << 16 | bytes[offset + count / 2] << 8 | bytes[offset + count - 1];
}
