using System;

namespace BioTrack.Core.Link.Protocol;

/// <summary>A queue of whole packets, built in place, that the line empties at its own pace.</summary>
internal sealed class PacketWriter(IChecksum checksum, int capacity)
{
    /// <summary>The first <see cref="Queued"/> wait to be sent.</summary>
    public readonly byte[] Bytes = new byte[capacity];

    public int Queued;

    private int _packetAt;

    /// <summary>
    /// Starts a packet, or returns false if the queue has no room for it. Add exactly the stated payload, then
    /// call <see cref="End"/>.
    /// </summary>
    public bool Begin(PacketKind kind, int sequence, int payloadBytes)
    {
        byte[] bytes = Bytes;
        int at = Queued;
        if (at + Packet.OverheadBytes + payloadBytes > bytes.Length) return false;
        bytes[at] = Packet.FirstMark;
        bytes[at + 1] = Packet.SecondMark;
        bytes[at + Packet.VersionAt] = Packet.Version;
        bytes[at + Packet.KindAt] = (byte)kind;
        bytes[at + Packet.LengthAt] = (byte)payloadBytes;
        bytes[at + Packet.SequenceAt] = (byte)sequence;
        bytes[at + Packet.SequenceAt + 1] = (byte)(sequence >> 8);
        _packetAt = at;
        Queued = at + Packet.HeaderBytes;
        return true;
    }

    public void AddByte(int value) => Bytes[Queued++] = (byte)value;

    public void AddShort(int value)
    {
        byte[] bytes = Bytes;
        int at = Queued;
        bytes[at] = (byte)value;
        bytes[at + 1] = (byte)(value >> 8);
        Queued = at + 2;
    }

    public void AddInt(int value)
    {
        byte[] bytes = Bytes;
        int at = Queued;
        bytes[at] = (byte)value;
        bytes[at + 1] = (byte)(value >> 8);
        bytes[at + 2] = (byte)(value >> 16);
        bytes[at + 3] = (byte)(value >> 24);
        Queued = at + 4;
    }

    public void AddBytes(byte[] source, int offset, int count)
    {
        Array.Copy(source, offset, Bytes, Queued, count);
        Queued += count;
    }

    public void End() => AddInt(checksum.Of(Bytes, _packetAt, Queued - _packetAt));

    /// <summary>Hands the line as much as it will take now.</summary>
    public void WriteTo(ILine line)
    {
        int queued = Queued;
        if (queued == 0) return;
        int sent = line.Write(Bytes, queued);
        if (sent > 0 && sent < queued) Array.Copy(Bytes, sent, Bytes, 0, queued - sent);
        Queued = queued - sent;
    }
}
