using System.IO.Hashing;
using BioTrack.Core.Link.Protocol;

namespace BioTrack.HostLink.Client;

/// <summary>The link's checksum on a desktop.</summary>
internal sealed class Crc32Checksum : IChecksum
{
    public static Crc32Checksum Instance { get; } = new();

    public int Of(byte[] bytes, int offset, int count) => (int)Crc32.HashToUInt32(bytes.AsSpan(offset, count));
}
