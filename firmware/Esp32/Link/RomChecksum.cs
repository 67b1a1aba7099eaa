using System;
using System.IO.Hashing;
using BioTrack.Core.Link.Protocol;

namespace BioTrack.Esp32.Link;

/// <summary>The CRC-32 in the chip's ROM.</summary>
internal sealed class RomChecksum : IChecksum
{
    public int Of(byte[] bytes, int offset, int count) => (int)Crc32.HashToUInt32(new SpanByte(bytes, offset, count));
}
