using System;

namespace BioTrack.Core.Link.Protocol;

/// <summary>
/// Finds intact packets among whatever arrives. It does not wait on a packet that may be false: while one is
/// incomplete it looks on for a whole one behind it, so damage delays nothing that follows.
/// </summary>
/// <param name="capacity">At least <see cref="Packet.MaxBytes"/>.</param>
internal sealed class PacketReader(IChecksum checksum, int capacity)
{
    /// <summary>With more unfinished starts than this the search rests until one is settled. Nothing is lost.</summary>
    private const int MaxOpenStarts = 16;

    /// <summary>Holds the current packet's payload until more bytes are added.</summary>
    public readonly byte[] Bytes = new byte[capacity];

    // The packet that Next found.
    public int Version, Sequence, PayloadAt, PayloadLength;
    public PacketKind Kind;

    /// <summary>Bytes that were no part of an intact packet.</summary>
    public int SkippedBytes;

    /// <summary>How many more false starts <see cref="Next"/> may examine. Bounds the time spent on noise.</summary>
    public int SearchBudget = int.MaxValue;

    // Boxed once, since the native search takes an object.
    private readonly object _firstMark = Packet.FirstMark;

    /// <summary>Starts whose packets have not arrived in full, oldest first, as places in the whole stream.</summary>
    private readonly int[] _open = new int[MaxOpenStarts];

    /// <summary>
    /// The place in the stream of the first of <see cref="Bytes"/>, and where the nearest open packet ends.
    /// </summary>
    private int _origin, _nearestEnd;

    private int _openCount, _start, _searched, _end;

    /// <summary>
    /// Whether <see cref="Next"/> left off early, or the last bytes took all the room so that more may wait.
    /// </summary>
    public bool HasBacklog => _end == Bytes.Length || (SearchBudget <= 0 && _end - _searched >= Packet.OverheadBytes);

    /// <summary>Adds as many of the bytes as there is room for, and returns how many.</summary>
    public int Append(byte[] source, int offset, int count)
    {
        int room = MakeRoom();
        if (count > room) count = room;
        Array.Copy(source, offset, Bytes, _end, count);
        _end += count;
        return count;
    }

    /// <summary>Adds what has arrived on a line. False if <see cref="Next"/> is sure to find nothing.</summary>
    public bool ReadFrom(ILine line)
    {
        int room = _start > 0 ? MakeRoom() : Bytes.Length - _end, end = _end;
        if (room > 0) _end = end += line.Read(Bytes, end, room);
        return end >= Packet.OverheadBytes;
    }

    /// <summary>
    /// Passes over copies of one known packet with no payload, at a fifth of the cost of <see cref="Next"/>. True if
    /// one was next in line.
    /// </summary>
    /// <param name="head">Its first eight bytes.</param>
    /// <param name="crc">Its last four.</param>
    public bool SkipCopies(long head, int crc)
    {
        byte[] bytes = Bytes;
        int start = _start, at = start, last = _end - Packet.OverheadBytes;
        while (at <= last && BitConverter.ToInt64(bytes, at) == head
            && BitConverter.ToInt32(bytes, at + Packet.HeaderBytes) == crc)
            at += Packet.OverheadBytes;
        if (at == start) return false;
        _start = _searched = at;
        _openCount = 0;
        return true;
    }

    /// <summary>Moves to the next intact packet, if one has arrived.</summary>
    public bool Next()
    {
        int end = _end;
        if (_openCount > 0 && _nearestEnd - _origin <= end && SettleOpenStarts()) return true;

        byte[] bytes = Bytes;
        int at = _searched;
        while (end - at >= Packet.OverheadBytes && SearchBudget > 0 && _openCount < MaxOpenStarts)
        {
            if (bytes[at] != Packet.FirstMark)
            {
                at = Array.IndexOf(bytes, _firstMark, at, end - at);
                if (at < 0) at = end;
                continue;
            }

            if (bytes[at + 1] == Packet.SecondMark)
            {
                int packetEnd = at + Packet.OverheadBytes + bytes[at + Packet.LengthAt];
                if (packetEnd > end) Open(at, packetEnd);
                else if (TryAccept(at, packetEnd)) return true;
            }

            at++;
            SearchBudget--;
        }

        _searched = at;
        if (_openCount > 0) at = _open[0] - _origin;
        SkippedBytes += at - _start;
        _start = at;
        return false;
    }

    /// <summary>The byte at an offset in the payload.</summary>
    public int Byte(int offset) => Bytes[PayloadAt + offset];

    /// <summary>The signed 16-bit number at an offset in the payload.</summary>
    public int Short(int offset) => BitConverter.ToInt16(Bytes, PayloadAt + offset);

    /// <summary>The signed 32-bit number at an offset in the payload.</summary>
    public int Int(int offset) => BitConverter.ToInt32(Bytes, PayloadAt + offset);

    private int MakeRoom()
    {
        int start = _start, kept = _end - start;
        if (start > 0)
        {
            if (kept > 0) Array.Copy(Bytes, start, Bytes, 0, kept);
            _origin += start;
            _searched -= start;
            _start = 0;
            _end = kept;
        }

        return Bytes.Length - kept;
    }

    private void Open(int at, int packetEnd)
    {
        if (_openCount == 0 || packetEnd < _nearestEnd - _origin) _nearestEnd = packetEnd + _origin;
        _open[_openCount++] = at + _origin;
    }

    private bool SettleOpenStarts()
    {
        int count = _openCount;
        _openCount = 0;
        for (int index = 0; index < count; index++)
        {
            int at = _open[index] - _origin, packetEnd = at + Packet.OverheadBytes + Bytes[at + Packet.LengthAt];
            if (packetEnd > _end) Open(at, packetEnd);
            else if (TryAccept(at, packetEnd)) return true;
            SearchBudget--;
        }

        return false;
    }

    private bool TryAccept(int at, int packetEnd)
    {
        byte[] bytes = Bytes;
        int crcAt = packetEnd - Packet.CrcBytes;
        if (checksum.Of(bytes, at, crcAt - at) != BitConverter.ToInt32(bytes, crcAt)) return false;
        Version = bytes[at + Packet.VersionAt];
        Kind = (PacketKind)bytes[at + Packet.KindAt];
        Sequence = bytes[at + Packet.SequenceAt] | bytes[at + Packet.SequenceAt + 1] << 8;
        PayloadAt = at + Packet.HeaderBytes;
        PayloadLength = bytes[at + Packet.LengthAt];
        SkippedBytes += at - _start;
        _start = _searched = packetEnd;
        _openCount = 0;
        return true;
    }
}
