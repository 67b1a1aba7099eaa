using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Tests.Link;

namespace BioTrack.HostLink.Tests.Client;

/// <summary>How the host gets frames across: at what rate, which rows, and how often.</summary>
public sealed class LockstepClientTests : IDisposable
{
    private readonly FakeCable _cable = new() { Ticks = false, MaxBaud = int.MaxValue };
    private readonly SensorInputs _inputs = new() { HasFrame = true, BatteryMillivolts = 7400 };

    private int RobotBaud => _cable.With(fixture => fixture.Baud);

    public void Dispose() => _cable.Dispose();

    [Theory]
    [InlineData(3_000_000, int.MaxValue, 3_000_000)]
    [InlineData(1_000_000, int.MaxValue, 921_600)]
    [InlineData(3_000_000, 500_000, 460_800)]
    [InlineData(115_200, 300_000, 115_200)]
    public void It_takes_the_fastest_rate_that_the_cable_carries_and_gives_it_back(int cable, int allowed, int agreed)
    {
        _cable.MaxBaud = cable;
        using RobotClient robot = _cable.Connect();
        robot.BeginLockstep(maxBaud: allowed);
        StepWithNewFrame(robot);
        Assert.Equal((agreed, agreed, 0), (robot.Baud, RobotBaud, robot.Repeats));
        robot.EndLockstep();
        Assert.Equal((Packet.DefaultBaud, Packet.DefaultBaud), (robot.Baud, RobotBaud));
    }

    [Fact]
    public void A_rate_that_fails_in_mid_run_gives_way_to_a_lower_one_and_costs_no_frame()
    {
        using RobotClient robot = _cable.Connect();
        robot.BeginLockstep();
        StepWithNewFrame(robot);
        _cable.MaxBaud = 2_000_000;
        StepWithNewFrame(robot);
        StepWithNewFrame(robot);
        Assert.Equal((2_000_000, 2_000_000), (robot.Baud, RobotBaud));
    }

    [Fact]
    public void Firmware_that_knows_no_other_rate_is_asked_once()
    {
        int asked = 0;
        _cable.ToRobot = bytes =>
        {
            if ((PacketKind)bytes[Packet.KindAt] != PacketKind.SetBaud) return bytes;
            asked++;
            return Wire.Encode((PacketKind)0x7F, BitConverter.ToUInt16(bytes, Packet.SequenceAt));
        };
        using RobotClient robot = _cable.Connect();
        robot.BeginLockstep();
        StepWithNewFrame(robot);
        StepWithNewFrame(robot);
        Assert.Equal((1, Packet.DefaultBaud), (asked, robot.Baud));
    }

    [Fact]
    public void Only_rows_that_changed_are_sent()
    {
        using RobotClient robot = _cable.Connect();
        robot.BeginLockstep();
        StepWithNewFrame(robot);
        var rows = new List<int>();
        _cable.ToRobot = bytes =>
        {
            if ((PacketKind)bytes[Packet.KindAt] == PacketKind.WritePage) rows.Add(bytes[Packet.HeaderBytes + 1]);
            return bytes;
        };
        _inputs.Frame[0]++;
        _inputs.Frame[^1]++;
        robot.Step(_inputs);
        robot.Step(_inputs);
        Assert.Equal([0, 95], rows);
        Assert.Equal(_inputs.Frame, _cable.With(fixture => fixture.SensorInputs.Frame));
    }

    [Fact]
    public void On_a_clean_line_nothing_is_sent_again_however_late_the_replies_are()
    {
        using RobotClient robot = _cable.Connect();
        robot.BeginLockstep(maxBaud: 0);
        int before = robot.Repeats, replies = 0;
        _cable.ToHost = bytes =>
        {
            if (++replies == 30 || bytes.Length > TelemetryRecord.Bytes) Thread.Sleep(600);
            return bytes;
        };
        StepWithNewFrame(robot);
        Assert.Equal(before, robot.Repeats);
    }

    private void StepWithNewFrame(RobotClient robot)
    {
        _inputs.TimeMs += 100;
        _inputs.Frame = Packets.Bytes(FrameFormat.Bytes, new Random(_inputs.TimeMs));
        Assert.Equal(_inputs.TimeMs, robot.Step(_inputs)[Field.TimeMs]);
        Assert.Equal(_inputs.Frame, _cable.With(fixture => fixture.SensorInputs.Frame));
    }
}
