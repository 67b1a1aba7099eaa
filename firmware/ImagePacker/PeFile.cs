using System.Buffers.Binary;

namespace BioTrack.ImagePacker;

/// <summary>The layout of a version 1 .pe file, the form in which the interpreter loads an assembly.</summary>
internal static class PeFile
{
    public const int HeaderBytes = 124, Tables = 16, TableAlignment = 4;
    public const int TableStartsAt = 40, PaddingsAt = 108;

    private const int HeaderCrcAt = 8, BodyCrcAt = 12, NativeChecksumAt = 20;
    private const int MethodTable = 6, MethodBytes = 16, LocalsAt = 10, EvaluationStackAt = 11;
    private const uint CrcPolynomial = 0x04C11DB7;

    /// <summary>In locals and evaluation slots. The interpreter itself rounds a frame up to the smallest.</summary>
    private const int SmallestFrame = 6, SmallFrame = 12, FrameStep = 24;

    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(CrcOfByte)];

    public static bool IsVersion1(byte[] pe) => pe.Length >= HeaderBytes && pe.AsSpan().StartsWith("NFMRK1"u8);

    /// <summary>What the runtime's native half of this assembly must have; 0 if there is none.</summary>
    public static uint NativeChecksum(byte[] pe) =>
        BinaryPrimitives.ReadUInt32LittleEndian(pe.AsSpan(NativeChecksumAt));

    public static int TableStart(byte[] pe, int table) =>
        BinaryPrimitives.ReadInt32LittleEndian(pe.AsSpan(TableStartsAt + (table * sizeof(int))));

    public static void Write(byte[] pe, int at, uint value) =>
        BinaryPrimitives.WriteUInt32LittleEndian(pe.AsSpan(at), value);

    /// <summary>
    /// Gives methods spare evaluation stack, so that their call frames come in a few sizes. The interpreter keeps used
    /// frames on the heap and reuses one only at its exact size: forty sizes hold 6 KB between collections, and these
    /// half as much.
    /// </summary>
    public static void RoundFrameSizes(byte[] pe)
    {
        int end = TableStart(pe, MethodTable + 1);
        for (int method = TableStart(pe, MethodTable); method + MethodBytes <= end; method += MethodBytes)
        {
            int locals = pe[method + LocalsAt], slots = locals + pe[method + EvaluationStackAt];
            int rounded = slots <= SmallestFrame ? slots
                : slots <= SmallFrame ? SmallFrame
                : (slots + FrameStep - 1) / FrameStep * FrameStep;
            pe[method + EvaluationStackAt] = (byte)Math.Min(rounded - locals, byte.MaxValue);
        }

        UpdateCrcs(pe);
    }

    /// <summary>Call after any change.</summary>
    public static void UpdateCrcs(byte[] pe)
    {
        Write(pe, BodyCrcAt, Crc(pe.AsSpan(HeaderBytes..TableStart(pe, Tables - 1))));
        Write(pe, HeaderCrcAt, 0);
        Write(pe, HeaderCrcAt, Crc(pe.AsSpan(0, HeaderBytes)));
    }

    // Not the usual CRC-32: the highest bit goes first, and nothing is inverted.
    private static uint Crc(ReadOnlySpan<byte> bytes)
    {
        uint crc = 0;
        foreach (byte next in bytes) crc = CrcTable[(crc >> 24) ^ next] ^ (crc << 8);
        return crc;
    }

    private static uint CrcOfByte(int value)
    {
        uint crc = (uint)value << 24;
        for (int bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc >> 31) * CrcPolynomial;
        return crc;
    }
}
