using System.Buffers.Binary;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Telemetry;

namespace BioTrack.HostLink.Client;

/// <summary>The host's side of the payloads: numbers to bytes, and records to numbers.</summary>
internal static class Wire
{
    private static readonly int[] Widths =
        [.. Enumerable.Range(0, Field.Count).Select(field => FieldTable.Describe(field).Bytes)];

    public static byte[] Encode(PacketKind kind, int sequence, params byte[] payload)
    {
        var writer = new PacketWriter(Crc32Checksum.Instance, Packet.OverheadBytes + payload.Length);
        writer.Begin(kind, sequence, payload.Length);
        writer.AddBytes(payload, 0, payload.Length);
        writer.End();
        return writer.Bytes;
    }

    /// <summary>A value beyond 16 bits is held to them.</summary>
    public static byte[] Short(int value) => Int(short.CreateSaturating(value))[..2];

    public static byte[] Int(int value) => [(byte)value, (byte)(value >> 8), (byte)(value >> 16), (byte)(value >> 24)];

    public static byte[] Step(SensorInputs inputs) =>
    [
        .. Int(inputs.TimeMs), .. Int(inputs.LeftCount), .. Int(inputs.RightCount), .. Short(inputs.BatteryMillivolts),
        inputs.HasFrame ? (byte)1 : (byte)0, .. Short(inputs.FrameAgeMs), .. Short(inputs.LastTickMs),
    ];

    /// <summary>How many records lie between two numbers. A step back is a reboot, and no gap.</summary>
    public static int RecordsBetween(int earlier, int later) => Math.Max(0, (int)(short)(later - earlier - 1));

    /// <summary>How many of the fields that this host knows a record of this length holds.</summary>
    public static int FieldsIn(int recordBytes) => Widths.TakeWhile(width => (recordBytes -= width) >= 0).Count();

    /// <summary>
    /// Values indexed by <see cref="Field"/>. A later firmware's further fields are ignored; missing ones are 0.
    /// </summary>
    /// <param name="holds">Which fields the bytes hold, if not all.</param>
    public static int[] Unpack(ReadOnlySpan<byte> record, Func<int, bool>? holds = null)
    {
        int[] values = new int[Field.Count];
        for (int field = 0; field < values.Length; field++)
        {
            if (holds?.Invoke(field) == false) continue;
            if (record.Length < Widths[field]) break;
            values[field] = Widths[field] switch
            {
                1 => record[0],
                2 => BinaryPrimitives.ReadInt16LittleEndian(record),
                _ => BinaryPrimitives.ReadInt32LittleEndian(record),
            };
            record = record[Widths[field]..];
        }

        return values;
    }
}
