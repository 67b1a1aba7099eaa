using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Tests.Link;

/// <summary>Each end gets a million damaged packets, with intact ones among them, in pieces of random size.</summary>
public sealed class DamageTests
{
    private const int DamagedPackets = 1_000_000, MostInARow = 8;

    [Fact]
    public void The_robot_obeys_every_intact_command_and_no_other()
    {
        var random = new Random(3);
        var fixture = new RobotFixture();
        int sequence = 1, expectedRevision = fixture.Robot.Settings.Revision;
        byte[] Harmful() => random.Next(4) switch
        {
            0 => Wire.Encode(PacketKind.Arm, sequence + 1, 0),
            1 => Wire.Encode(PacketKind.Save, sequence + 1),
            2 => Wire.Encode(PacketKind.BeginLockstep, sequence + 1, [1, .. Packets.Bytes(random.Next(40), random)]),
            _ => Wire.Encode(PacketKind.SetSetting, sequence + 1, [.. Wire.Short(Setting.CoastMs), .. Wire.Int(4999)]),
        };

        foreach (byte[] damage in Bursts(Harmful, random))
        {
            int value = ++sequence % 400;
            fixture.Heard.Clear();
            byte[] intact = Wire.Encode(
                PacketKind.SetSetting, sequence, [.. Wire.Short(Setting.CoastMs), .. Wire.Int(value)]);
            foreach (byte[] piece in ((byte[])[.. damage, .. intact]).Chunk(1 + random.Next(fixture.ReceiveRingBytes)))
                fixture.Send(piece);

            ReceivedPacket reply = Assert.Single(fixture.Heard);
            Assert.Equal((sequence & Packet.SequenceMask, (byte)Status.Ok), (reply.Sequence, reply.Payload[0]));
            Assert.Equal(
                (value, ++expectedRevision),
                (fixture.Robot.Settings.Values[Setting.CoastMs], fixture.Robot.Settings.Revision));
        }

        Assert.Equal(
            (StopReason.Boot, 0, false, 0),
            (fixture.Robot.Supervisor.Reason, fixture.Saves, fixture.Link.InLockstep, fixture.OverflowedBytes));
    }

    [Fact]
    public async Task The_host_delivers_every_intact_packet_and_no_other()
    {
        var random = new Random(4);
        byte[] Any(int sequence) => Wire.Encode(
            (PacketKind)random.Next(0x80, 0x83), sequence,
            Packets.Bytes(random.Next(8) == 0 ? random.Next(256) : random.Next(40), random));
        var expected = new Queue<byte[]>();
        int sent = 0, right = 0, wrong = 0;
        IEnumerable<byte[]> Pieces()
        {
            foreach (byte[] damage in Bursts(() => Any(0), random))
            {
                expected.Enqueue(Any(++sent));
                foreach (byte[] piece in ((byte[])[.. damage, .. expected.Last()]).Chunk(1 + random.Next(300)))
                    yield return piece;
            }
        }

        void Check(ReceivedPacket packet)
        {
            if (expected.TryDequeue(out byte[]? next)
                && next.SequenceEqual(Wire.Encode(packet.Kind, packet.Sequence, packet.Payload)))
                right++;
            else wrong++;
        }

        using var transport = new ScriptedTransport(Pieces().GetEnumerator());
        using (var line = new PacketChannel(() => transport, Check))
        {
            line.Start();
            await transport.Ended.Task;
        }

        Assert.Equal((sent, 0), (right, wrong));
        Assert.InRange(sent, DamagedPackets / MostInARow, DamagedPackets);
    }

    [Fact]
    public void Intact_packets_of_any_kind_and_content_never_crash_the_robot()
    {
        var random = new Random(5);
        var fixture = new RobotFixture();
        PacketKind[] kinds = [.. Enum.GetValues<PacketKind>(), (PacketKind)0x3F, (PacketKind)0x7F];
        var statuses = new HashSet<Status?>();
        for (int sequence = 2; sequence < 60_000; sequence++)
        {
            byte[] payload = Packets.Bytes(random.Next(3) == 0 ? random.Next(200) : random.Next(24), random);
            for (int at = 0; at < Math.Min(6, payload.Length); at++)
                payload[at] = random.GetItems<byte>([0, 0, 1, 2, 127, 255, payload[at]], 1)[0];
            statuses.Add(fixture.Send(Wire.Encode(kinds[random.Next(kinds.Length)], sequence, payload)));
            if (sequence % 10 == 0) fixture.Tick();
            fixture.Heard.Clear();
        }

        Assert.Superset(
            new HashSet<Status?> { Status.Ok, Status.Invalid, Status.UnknownKind, Status.InLockstep, Status.NotAtRest },
            statuses);
    }

    /// <summary>Runs of damaged packets. No two pieces in a run may happen to make a whole packet again.</summary>
    private static IEnumerable<byte[]> Bursts(Func<byte[]> packet, Random random)
    {
        for (int count = 0; count < DamagedPackets;)
        {
            byte[][] originals = [.. Enumerable.Range(0, 1 + random.Next(MostInARow)).Select(_ => packet())];
            byte[] burst = [.. originals.SelectMany(original => Packets.Damaged(original, random))];
            byte[] followed = [.. burst, Packet.FirstMark, Packet.SecondMark, Packet.Version];
            if (Enumerable.Range(0, burst.Length).Any(at => IsWholePacket(followed.AsSpan(at)))) continue;
            count += originals.Length;
            yield return burst;
        }
    }

    private static bool IsWholePacket(ReadOnlySpan<byte> bytes) =>
        bytes is [Packet.FirstMark, Packet.SecondMark, _, _, byte length, ..]
            && bytes.Length >= Packet.OverheadBytes + length
        && System.IO.Hashing.Crc32.HashToUInt32(bytes[..(Packet.HeaderBytes + length)]) == BitConverter.ToUInt32(
            bytes[(Packet.HeaderBytes + length)..]);

    private sealed class ScriptedTransport(IEnumerator<byte[]> pieces) : ITransport
    {
        public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public int Read(byte[] buffer)
        {
            if (!pieces.MoveNext())
            {
                Ended.TrySetResult();
                return 0;
            }

            pieces.Current.CopyTo(buffer, 0);
            return pieces.Current.Length;
        }

        public void Write(byte[] bytes, int count) => throw new NotSupportedException();

        public void Dispose() => pieces.Dispose();
    }
}
