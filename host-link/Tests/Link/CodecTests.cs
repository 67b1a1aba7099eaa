using BioTrack.Core;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Link.Services;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Tests.Link;

public sealed class CodecTests
{
    private static readonly byte[] Stop = Wire.Encode(PacketKind.Stop, 7);

    private readonly PacketReader _reader = new(Crc32Checksum.Instance, Packet.MaxBytes);

    /// <summary>The examples of docs/link.md. Their checksums come from zlib.</summary>
    [Fact]
    public void Packets_of_version_1_keep_their_bytes()
    {
        Assert.Equal("F7B10100000000493243D0", Convert.ToHexString(Wire.Encode(PacketKind.Heartbeat, 0)));
        Assert.Equal("F7B101010001006D64E471", Convert.ToHexString(Wire.Encode(PacketKind.Hello, 1)));
        Assert.Equal(
            "F7B10141040300C800E2FF831B6FD8",
            Convert.ToHexString(Wire.Encode(PacketKind.Steer, 3, [.. Wire.Short(200), .. Wire.Short(-30)])));
    }

    [Fact]
    public void The_firmware_states_the_version_of_the_build() => Assert.Equal(
        new Version(FirmwareVersion.Major, FirmwareVersion.Minor, FirmwareVersion.Patch, 0), typeof(Robot)
            .Assembly.GetName().Version);

    [Fact]
    public void A_record_carries_every_field_of_the_table_and_history_those_it_keeps()
    {
        var random = new Random(1);
        int[] widths = [.. Enumerable.Range(0, Field.Count).Select(field => FieldTable.Describe(field).Bytes)];
        int AnyValue(int bytes) =>
            bytes switch { 1 => random.Next(256), 2 => (short)random.Next(), _ => (int)random.NextInt64() };
        Assert.Equal(TelemetryRecord.Bytes, widths.Sum());
        for (int round = 0; round < 100; round++)
        {
            int[] values = [.. widths.Select(AnyValue)];
            var outbox = new Outbox(Crc32Checksum.Instance);
            TelemetryRecord.Pack(values, outbox.Record);
            Assert.Equal(values, Wire.Unpack(outbox.Record));

            var history = new History();
            history.Add(outbox.Record);
            history.Reply(0, outbox);
            byte[] entry = Packets.Through(_reader, outbox.Writer.Bytes[..outbox.Writer.Queued])[0].Payload[9..];
            Assert.Equal(
                values.Select((value, field) => History.Keeps(field) ? value : 0), Wire.Unpack(entry, History.Keeps));
        }
    }

    [Fact]
    public void A_record_of_another_release_may_be_longer_or_shorter()
    {
        Assert.Equal(5, Wire.Unpack([5, .. new byte[200]])[Field.TimeMs]);
        Assert.Equal(5, Wire.Unpack([5, 0, 0, 0, 9]).Sum());
    }

    [Fact]
    public void Boot_text_is_skipped_and_counted_and_costs_no_packet()
    {
        Assert.Equal(
            3, Packets.Through(_reader, [.. Packets.BootText, .. Stop, .. Stop, .. Packets.BootText, .. Stop]).Count);
        Assert.Equal(2 * Packets.BootText.Length, _reader.SkippedBytes);
    }

    [Fact]
    public void A_false_start_that_claims_a_long_packet_delays_nothing() =>
        Assert.Single(Packets.Through(_reader, [Packet.FirstMark, Packet.SecondMark, 1, 0, 255, .. Stop]));

    [Fact]
    public void Joining_or_leaving_at_any_byte_of_a_packet_loses_only_that_packet()
    {
        byte[] broken = Wire.Encode(PacketKind.Telemetry, 1, Packets.Bytes(200, new Random(2)));
        for (int cut = 1; cut < broken.Length; cut++)
        {
            Assert.Equal(7, Assert.Single(Packets.Through(_reader, [.. broken[cut..], .. Stop])).Sequence);
            Assert.Equal(7, Assert.Single(Packets.Through(_reader, [.. broken[..cut], .. Stop])).Sequence);
        }
    }

    [Theory]
    [InlineData(0xF7, 0xF7)]
    [InlineData(0xF7, 0xB1)]
    public void A_payload_full_of_start_marks_arrives_byte_by_byte_on_the_least_search_budget(byte even, byte odd)
    {
        byte[] payload = [.. Enumerable.Range(0, Packet.MaxPayloadBytes).Select(at => at % 2 == 0 ? even : odd)];
        var found = new List<ReceivedPacket>();
        foreach (byte value in Wire.Encode(PacketKind.WritePage, 1, payload))
        {
            Assert.Equal(1, _reader.Append([value], 0, 1));
            _reader.SearchBudget = 1;
            if (_reader.Next()) found.Add(ReceivedPacket.From(_reader));
        }

        Assert.Equal(payload, Assert.Single(found).Payload);
    }
}
