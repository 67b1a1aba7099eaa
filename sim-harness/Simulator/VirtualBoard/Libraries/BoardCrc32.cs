namespace BioTrack.VirtualBoard.Libraries;

internal static class BoardCrc32
{
    public static uint HashToUInt32(SpanByte source)
    {
        Board.Call(Garbage.Checksum);
        return System.IO.Hashing.Crc32.HashToUInt32(source.Span);
    }
}
