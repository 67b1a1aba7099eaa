using BioTrack.Core.Link.Protocol;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Tests.Link;

internal static class Packets
{
    public static byte[] BootText { get; } =
        "ets Jul 29 2019 12:21:46\r\n\r\nrst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)\r\n"u8.ToArray();

    public static List<ReceivedPacket> Through(PacketReader reader, byte[] bytes)
    {
        var packets = new List<ReceivedPacket>();
        for (int taken = 0; taken < bytes.Length;)
        {
            taken += reader.Append(bytes, taken, bytes.Length - taken);
            while (reader.Next()) packets.Add(ReceivedPacket.From(reader));
        }

        return packets;
    }

    public static byte[] InVersion(byte version, byte[] packet)
    {
        byte[] body = packet[..^Packet.CrcBytes];
        body[Packet.VersionAt] = version;
        return [.. body, .. Wire.Int(Crc32Checksum.Instance.Of(body, 0, body.Length))];
    }

    /// <summary>The packet with one kind of damage, such that no intact copy of it is left.</summary>
    public static byte[] Damaged(byte[] packet, Random random)
    {
        while (true)
        {
            int at = random.Next(packet.Length);
            byte[] damaged = random.Next(7) switch
            {
                0 => [.. packet[..at], (byte)(packet[at] ^ (1 << random.Next(8))), .. packet[(at + 1)..]],
                1 => [.. packet[..at], .. packet[(at + 1)..]],
                2 => [.. packet[..at], (byte)random.Next(256), .. packet[at..]],
                3 => packet[..at],
                4 => packet[at..],
                5 => [.. packet[..Packet.LengthAt], (byte)random.Next(256), .. packet[(Packet.LengthAt + 1)..]],
                _ =>
                [
                    .. packet[..at],
                    .. Bytes(Math.Min(8, packet.Length - at), random),
                    .. packet[Math.Min(at + 8, packet.Length)..],
                ],
            };

            // A packet that lacks only a last byte of F7 would be completed by the first byte of the next.
            byte[] followed = [.. damaged, Packet.FirstMark, Packet.SecondMark, Packet.Version];
            if (followed.AsSpan().IndexOf(packet) < 0)
                return damaged;
        }
    }

    /// <summary>Random bytes, among which a packet often seems to start.</summary>
    public static byte[] Bytes(int count, Random random)
    {
        byte[] bytes = new byte[count];
        random.NextBytes(bytes);
        for (int at = random.Next(64); at + 1 < count; at += 2 + random.Next(64))
            (bytes[at], bytes[at + 1]) = (Packet.FirstMark, Packet.SecondMark);
        return bytes;
    }
}
