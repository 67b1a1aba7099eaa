using System.Buffers.Binary;
using System.Text;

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
    public string Text() => Encoding.UTF8.GetString(Sized().Span);

    public ReadOnlyMemory<byte> Take(long count)
    {
        if (count < 0 || count > Rest.Length)
            throw new InvalidDataException("A field runs past the end of its record.");
        ReadOnlyMemory<byte> taken = Rest[..(int)count];
        Rest = Rest[(int)count..];
        return taken;
    }
}
