using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;

namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>
/// Takes the fields of a record in order. Running past its end is an <see cref="InvalidDataException"/>.
/// </summary>
internal struct McapFieldReader(ReadOnlyMemory<byte> bytes)
{
    public ReadOnlyMemory<byte> Rest { get; private set; } = bytes;

    public byte U8() => Take(1).Span[0];
    public ushort U16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2).Span);
    public uint U32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4).Span);
    public long U64() => BinaryPrimitives.ReadInt64LittleEndian(Take(8).Span);
    public ReadOnlyMemory<byte> Sized() => Take(U32());

    /// <summary>Text that is not UTF-8, or holds the zeros that a lost disk block leaves, is damage.</summary>
    public string Text()
    {
        ReadOnlySpan<byte> text = Sized().Span;
        return Utf8.IsValid(text) && !text.Contains((byte)0)
            ? Encoding.UTF8.GetString(text)
            : throw new InvalidDataException("A field is not text.");
    }

    public McapMap Map()
    {
        McapMap map = [];
        for (var pairs = new McapFieldReader(Sized()); !pairs.Rest.IsEmpty;) map[pairs.Text()] = pairs.Text();
        return map;
    }

    public ReadOnlyMemory<byte> Take(long count)
    {
        if (count < 0 || count > Rest.Length)
            throw new InvalidDataException("A field runs past the end of its record.");
        ReadOnlyMemory<byte> taken = Rest[..(int)count];
        Rest = Rest[(int)count..];
        return taken;
    }
}
