using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Tests.Link;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Tests.Client;

/// <summary>Settings and telemetry fields are only ever appended, so other releases have fewer or more.</summary>
public sealed class OtherReleaseTests : IDisposable
{
    private const int FirstReleaseSettings = 50, FirstReleaseFields = 73, FirstReleaseRecordBytes = 110;

    private readonly FakeCable _cable = new() { Ticks = false };

    public void Dispose() => _cable.Dispose();

    [Theory]
    [InlineData(FirstReleaseSettings, FirstReleaseRecordBytes, FirstReleaseSettings, FirstReleaseFields)]
    [InlineData(Setting.Count + 9, TelemetryRecord.Bytes + 20, Setting.Count, Field.Count)]
    public async Task The_host_uses_what_both_ends_know(int settings, int recordBytes, int commonSettings, int fields)
    {
        using RobotClient robot = Connect(settings, recordBytes);
        Assert.Equal(new RobotSettings().Values[..commonSettings], robot.ReadSettings());
        _cable.With(fixture => fixture.Tick());
        TelemetryUpdate record = await ClientTests.Next<TelemetryUpdate>(robot);
        Assert.Equal(fields, record.FieldCount);
        Assert.Equal(_cable.With(fixture => fixture.Robot.Telemetry.Values[..fields]), record.Values[..fields]);
    }

    [Fact]
    public void A_setting_that_the_robot_lacks_is_named_unless_it_is_left_at_its_default()
    {
        using RobotClient robot = Connect(FirstReleaseSettings, FirstReleaseRecordBytes);
        robot.SetAll([(Setting.CoastMs, 800), (Setting.LinkTimeoutMs, 200)]);
        var refusal = Assert.Throws<LinkException>(
            () => robot.SetAll([(Setting.CoastMs, 900), (Setting.LinkTimeoutMs, 1000)]));
        Assert.Contains("older than safety.link_timeout_ms", refusal.Message);
        Assert.Equal(800, robot.ReadSettings()[Setting.CoastMs]);
    }

    private static Func<byte[], byte[]> Rewriting(Func<ReceivedPacket, byte[]> payload)
    {
        var reader = new PacketReader(Crc32Checksum.Instance, 2048);
        return bytes =>
        [
            .. Packets.Through(reader, bytes)
                .SelectMany(packet => Wire.Encode(packet.Kind, packet.Sequence, payload(packet))),
        ];
    }

    private RobotClient Connect(int settings, int recordBytes)
    {
        const int HelloReplyBytes = 8;
        _cable.ToHost = Rewriting(packet => packet switch
        {
            { Kind: PacketKind.Telemetry } => [.. packet.Payload.Concat(new byte[recordBytes]).Take(recordBytes)],
            { Kind: PacketKind.Reply, Payload.Length: HelloReplyBytes } =>
                [.. packet.Payload[..^2], .. Wire.Short(settings)],
            _ => packet.Payload,
        });
        _cable.ToRobot = Rewriting(packet => packet.Kind == PacketKind.SetSetting && packet.Payload[0] >= settings
            ? [.. Wire.Short(-1), .. packet.Payload[2..]]
            : packet.Payload);
        return _cable.Connect();
    }
}
