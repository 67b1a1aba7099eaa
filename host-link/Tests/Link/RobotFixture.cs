using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Link;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Link.Services;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Tests.Link;

/// <summary>A robot with a 256-byte receive ring, on a clock that only the test moves.</summary>
internal sealed class RobotFixture : IAdjustableLine, IStore
{
    private readonly Queue<byte> _ring = new();
    private readonly PacketReader _reader = new(Crc32Checksum.Instance, 2048);
    private int _sequence;

    public RobotFixture(bool greeted = true)
    {
        Link = new LinkedRobot(Robot, SensorInputs.Frame, this, Crc32Checksum.Instance) { Store = this };
        if (greeted) Ask(PacketKind.Hello);
    }

    public Robot Robot { get; } = new(new RobotSettings());
    public SensorInputs SensorInputs { get; } = new() { BatteryMillivolts = 7400 };
    public LinkedRobot Link { get; }
    public int ReceiveRingBytes => 256;

    /// <summary>What the robot has sent.</summary>
    public List<ReceivedPacket> Heard { get; } = [];

    public int Baud { get; private set; } = Packet.DefaultBaud;
    public int SentBytes { get; private set; }
    public int OverflowedBytes { get; private set; }
    public int Saves { get; private set; }

    /// <summary>How many more bytes the line takes from the robot.</summary>
    public int WriteRoom { get; set; } = int.MaxValue;

    public Action<byte[]>? Wrote { get; set; }
    public bool CameraWorks { get; set; } = true;
    public bool StorageWorks { get; set; } = true;
    public (int Left, int Right) Motors => (Link.LeftDutyPermille, Link.RightDutyPermille);

    public int this[int field] => Robot.Telemetry.Values[field];

    public void Receive(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
        {
            if (_ring.Count < ReceiveRingBytes) _ring.Enqueue(value);
            else OverflowedBytes++;
        }
    }

    public void Serve()
    {
        while (Link.Serve(SensorInputs.TimeMs)) { }
    }

    public Status Ask(PacketKind kind, params byte[] payload) => Send(Wire.Encode(kind, ++_sequence, payload))!.Value;

    /// <summary>Returns the status of the reply, if one came.</summary>
    public Status? Send(byte[] packet)
    {
        int before = Heard.Count;
        Receive(packet);
        Serve();
        return (Status?)Heard.Skip(before).LastOrDefault(heard => heard.Kind == PacketKind.Reply)?.Payload[0];
    }

    /// <summary>The camera fills each frame with the number of its tick, and the wheels follow the motors.</summary>
    public void Tick(int ticks = 1, bool heartbeats = true)
    {
        for (int tick = 0; tick < ticks; tick++)
        {
            if (heartbeats) Receive(Wire.Encode(PacketKind.Heartbeat, 0));
            SensorInputs.TimeMs += Robot.TickMs;
            SensorInputs.HasFrame = CameraWorks && Link.TakesFrames;
            if (SensorInputs.HasFrame) Array.Fill(SensorInputs.Frame, (byte)(SensorInputs.TimeMs / Robot.TickMs));
            SensorInputs.LeftCount += Motors.Left / 4;
            SensorInputs.RightCount += Motors.Right / 4;
            Link.Tick(SensorInputs);
        }
    }

    /// <summary>Armed by the host, with both motors turning.</summary>
    public static RobotFixture Driving()
    {
        var fixture = new RobotFixture();
        fixture.Ask(PacketKind.Arm, 0);
        fixture.Tick(3);
        Assert.NotEqual(0, fixture[Field.LeftDuty] * fixture[Field.RightDuty]);
        return fixture;
    }

    int ILine.Read(byte[] buffer, int offset, int most)
    {
        int count = Math.Min(most, _ring.Count);
        for (int index = 0; index < count; index++) buffer[offset + index] = _ring.Dequeue();
        return count;
    }

    int ILine.Write(byte[] bytes, int count)
    {
        count = Math.Min(count, WriteRoom);
        (WriteRoom, SentBytes) = (WriteRoom - count, SentBytes + count);
        if (Wrote is null) Heard.AddRange(Packets.Through(_reader, bytes[..count]));
        else Wrote(bytes[..count]);
        return count;
    }

    bool IAdjustableLine.TrySetBaud(int baud)
    {
        Baud = baud;
        return true;
    }

    bool IStore.Save(Robot robot)
    {
        Saves++;
        return StorageWorks;
    }
}
