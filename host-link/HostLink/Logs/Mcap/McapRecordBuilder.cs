using System.Buffers.Binary;
using System.Text;

namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>Lays MCAP records out in memory, so that each reaches the file in one write.</summary>
internal sealed class McapRecordBuilder
{
    private byte[] _bytes = new byte[4096];
    private int _recordStart;

    public int Length { get; private set; }
    public ReadOnlySpan<byte> Written => _bytes.AsSpan(0, Length);

    public void Clear() => Length = 0;

    /// <summary>Starts a record, whose length <see cref="End"/> fills in.</summary>
    public McapRecordBuilder Begin(McapOpcode opcode)
    {
        _recordStart = Length;
        return U8((byte)opcode).U64(0);
    }

    public void End() => BinaryPrimitives.WriteInt64LittleEndian(
        _bytes.AsSpan(_recordStart + 1), Length - _recordStart - McapFormat.PrefixBytes);

    public McapRecordBuilder U8(byte value) => Number(value, 1);
    public McapRecordBuilder U16(int value) => Number(value, 2);
    public McapRecordBuilder U32(long value) => Number(value, 4);
    public McapRecordBuilder U64(long value) => Number(value, 8);
    public McapRecordBuilder Text(string text) => Sized(Encoding.UTF8.GetBytes(text.Replace('\0', ' ')));
    public McapRecordBuilder Sized(ReadOnlySpan<byte> bytes) => U32(bytes.Length).Raw(bytes);

    public McapRecordBuilder Map(McapMap map)
    {
        var pairs = new McapRecordBuilder();
        foreach ((string key, string value) in map) pairs.Text(key).Text(value);
        return Sized(pairs.Written);
    }

    public McapRecordBuilder Raw(ReadOnlySpan<byte> bytes)
    {
        if (Length + bytes.Length > _bytes.Length) Array.Resize(ref _bytes, 2 * (Length + bytes.Length));
        bytes.CopyTo(_bytes.AsSpan(Length));
        Length += bytes.Length;
        return this;
    }

    private McapRecordBuilder Number(long value, int size)
    {
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, value);
        return Raw(bytes[..size]);
    }
}
