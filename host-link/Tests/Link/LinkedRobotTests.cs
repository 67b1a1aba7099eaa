using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Tests.Link;

public sealed class LinkedRobotTests
{
    [Theory]
    [InlineData(10)]
    [InlineData(70)]
    [InlineData(100)]
    public void A_robot_that_the_host_armed_stops_within_300_ms_of_the_last_packet(int betweenLooksMs)
    {
        // The worst case: the packet comes just after a look, and is first seen at the next.
        RobotFixture fixture = RobotFixture.Driving();
        fixture.Receive(Wire.Encode(PacketKind.Heartbeat, 0));
        int silentMs = 0;
        while (fixture.Motors != (0, 0) && silentMs < 1000) fixture.Link.Serve(
            fixture.SensorInputs.TimeMs + (silentMs += betweenLooksMs));
        Assert.InRange(silentMs, 200, 300);
        Assert.Equal(StopReason.LinkLost, fixture.Robot.Supervisor.Reason);

        fixture.Tick(5);
        Assert.Equal((0, 0), fixture.Motors);
    }

    [Fact]
    public void A_row_of_a_snapshot_and_an_event_in_one_tick_do_not_cost_its_telemetry()
    {
        var fixture = new RobotFixture();
        fixture.Ask(PacketKind.Snapshot);
        fixture.Tick();
        fixture.Heard.Clear();

        fixture.Robot.Arm(ArmedBy.Button);
        fixture.Receive(Wire.Encode(PacketKind.ReadPage, 99, [Payload.FrameBlock, 0]));
        fixture.Tick();

        Assert.Equal(
            [PacketKind.Reply, PacketKind.Event, PacketKind.Telemetry], fixture.Heard.Select(heard => heard.Kind));
    }

    [Fact]
    public void A_tick_that_runs_long_is_not_a_lost_link()
    {
        RobotFixture fixture = RobotFixture.Driving();
        for (int tick = 0; tick < 5; tick++)
        {
            fixture.Receive(Wire.Encode(PacketKind.Heartbeat, 0));
            fixture.Link.Serve(fixture.SensorInputs.TimeMs += 400);
            fixture.Link.Serve(fixture.SensorInputs.TimeMs += 2 * Session.HeartbeatMs);
        }

        Assert.Equal(ArmedBy.Host, fixture.Robot.Supervisor.ArmedBy);
    }

    [Fact]
    public void Noise_an_echo_and_another_version_do_not_keep_the_robot_running()
    {
        byte[] otherVersion = Packets.InVersion(2, Wire.Encode(PacketKind.Heartbeat, 0));
        byte[][] nonHosts = [Packets.BootText, Wire.Encode(PacketKind.Telemetry, 0), otherVersion];
        foreach (byte[] nonHost in nonHosts)
        {
            RobotFixture fixture = RobotFixture.Driving();
            for (int tick = 0; tick < 3; tick++)
            {
                fixture.Receive(nonHost);
                fixture.Tick(heartbeats: false);
            }

            Assert.Equal(((0, 0), StopReason.LinkLost), (fixture.Motors, fixture.Robot.Supervisor.Reason));
        }
    }

    [Fact]
    public void A_stop_is_obeyed_with_no_session_and_with_a_line_that_takes_no_reply()
    {
        var fixture = new RobotFixture(greeted: false) { WriteRoom = 0 };
        fixture.Link.PressButton();
        fixture.Tick(20, heartbeats: false);
        Assert.NotEqual((0, 0), fixture.Motors);
        fixture.Send(Wire.Encode(PacketKind.Stop, 0));
        Assert.Equal((0, 0), fixture.Motors);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(-200)]
    public void Every_way_to_stop_gives_zero_duty_and_never_the_other_direction(int speedMmps)
    {
        Action<RobotFixture>[] ways =
        [
            fixture => fixture.Ask(PacketKind.Stop),
            fixture => fixture.Link.PressButton(),
            fixture => fixture.Link.Serve(fixture.SensorInputs.TimeMs + 300),
            fixture => fixture.Tick(1 + (Robot.SteerLapseMs / Robot.TickMs)),
        ];
        foreach (Action<RobotFixture> stop in ways)
        {
            var fixture = new RobotFixture();
            fixture.Ask(PacketKind.Arm, 1);
            fixture.Ask(PacketKind.Steer, [.. Wire.Short(speedMmps), 0, 0]);
            fixture.Tick(2);
            Assert.True(fixture.Motors.Left * speedMmps > 0 && fixture.Motors.Right * speedMmps > 0);
            stop(fixture);
            for (int tick = 0; tick < 5; tick++, fixture.Tick()) Assert.Equal((0, 0), fixture.Motors);
        }
    }

    [Fact]
    public void A_command_sent_again_is_acknowledged_but_not_obeyed_again()
    {
        var fixture = new RobotFixture();
        byte[] save = Wire.Encode(PacketKind.Save, 10), arm = Wire.Encode(PacketKind.Arm, 11, 0);
        Assert.Equal([Status.Ok, Status.Ok], [fixture.Send(save), fixture.Send(save)]);
        Assert.Equal(1, fixture.Saves);

        fixture.Send(arm);
        fixture.Send(Wire.Encode(PacketKind.Stop, 0));
        Assert.Equal([Status.Ok, Status.Stale], [fixture.Send(arm), fixture.Send(save)]);
        Assert.Equal((ArmedBy.Nobody, 1), (fixture.Robot.Supervisor.ArmedBy, fixture.Saves));
    }

    [Fact]
    public void A_robot_boots_disarmed_and_takes_no_order_before_a_hello()
    {
        var fixture = new RobotFixture(greeted: false);
        Assert.Equal(Status.NoSession, fixture.Ask(PacketKind.Arm, 0));
        Assert.Equal(Status.NoSession, fixture.Ask(PacketKind.Heartbeat));
        fixture.Tick(3);
        Assert.Equal(((0, 0), StopReason.Boot), (fixture.Motors, fixture.Robot.Supervisor.Reason));
    }

    [Fact]
    public void Each_refusal_says_why()
    {
        var fixture = new RobotFixture { StorageWorks = false };
        Assert.Equal(Status.NotArmed, fixture.Ask(PacketKind.Steer, 1, 0, 0, 0));
        Assert.Equal(Status.Invalid, fixture.Ask(PacketKind.Arm));
        Assert.Equal(
            Status.Invalid, fixture.Ask(PacketKind.SetSetting, [.. Wire.Short(Setting.UseHap), .. Wire.Int(2)]));
        Assert.Equal(Status.Invalid, fixture.Ask(PacketKind.ImportAdvisors, 2, 0, 1, 2, 3, 4));
        Assert.Equal(Status.UnknownKind, fixture.Ask((PacketKind)0x7F));
        Assert.Equal(Status.NotInLockstep, fixture.Ask(PacketKind.WritePage, new byte[2 + Payload.PageBytes]));
        Assert.Equal(Status.SaveFailed, fixture.Ask(PacketKind.Save));
        Assert.Equal(Status.WrongVersion, fixture.Send(Packets.InVersion(2, Wire.Encode(PacketKind.Arm, 100, 0))));
        fixture.Link.Store = null;
        Assert.Equal(Status.NoStorage, fixture.Ask(PacketKind.Save));

        fixture.Link.PressButton();
        PacketKind[] atRest =
            [PacketKind.Save, PacketKind.ExportAdvisors, PacketKind.ImportAdvisors, PacketKind.BeginLockstep];
        foreach (PacketKind kind in atRest)
            Assert.Equal(Status.NotAtRest, fixture.Ask(kind, new byte[6]));
        foreach (PacketKind kind in (PacketKind[])[PacketKind.ReadPage, PacketKind.WritePage])
            Assert.Equal(Status.NotAtRest, fixture.Ask(kind, Payload.AdvisorBlock, 0));
    }

    [Fact]
    public void Full_telemetry_takes_under_half_of_a_38400_baud_line()
    {
        const int BitsPerByte = 10, Seconds = 10;
        RobotFixture fixture = RobotFixture.Driving();
        int before = fixture.SentBytes;
        fixture.Heard.Clear();
        fixture.Tick(Seconds * 1000 / Robot.TickMs);
        Assert.Equal(100, fixture.Heard.Count(packet => packet.Kind == PacketKind.Telemetry));
        Assert.InRange((fixture.SentBytes - before) * BitsPerByte / Seconds, 1, 38_400 / 2);
        Assert.Equal(fixture.Robot.Telemetry.Values, Wire.Unpack(fixture.Heard[^1].Payload));
    }

    [Fact]
    public void A_slow_line_loses_whole_records_but_no_tick_and_no_reply()
    {
        RobotFixture slow = RobotFixture.Driving(), fast = RobotFixture.Driving();
        slow.Heard.Clear();
        for (int tick = 0; tick < 50; tick++)
        {
            slow.WriteRoom = 40;
            slow.Tick();
            fast.Tick();
            Assert.Equal(fast.Robot.Telemetry.Values, slow.Robot.Telemetry.Values);
        }

        slow.Send(Wire.Encode(PacketKind.ReadHistory, 99, Wire.Int(0)));
        slow.WriteRoom = int.MaxValue;
        slow.Serve();
        int[] numbers =
            [.. slow.Heard.Where(packet => packet.Kind == PacketKind.Telemetry).Select(packet => packet.Sequence)];
        Assert.InRange(numbers.Length, 15, 22);
        Assert.InRange(numbers[^1] - numbers[0], 45, 49);
        Assert.Equal((PacketKind.Reply, 99), (slow.Heard[^1].Kind, slow.Heard[^1].Sequence));
    }

    [Fact]
    public void A_long_reply_and_an_event_in_one_tick_cost_no_record()
    {
        var fixture = new RobotFixture();
        fixture.Ask(PacketKind.Snapshot);
        fixture.Tick();
        fixture.Heard.Clear();
        fixture.Link.PressButton();
        fixture.Receive(Wire.Encode(PacketKind.ReadPage, 9, Payload.FrameBlock, 0));
        fixture.Tick();
        Assert.Equal(
            [PacketKind.Reply, PacketKind.Event, PacketKind.Telemetry], fixture.Heard.Select(packet => packet.Kind));
    }

    [Fact]
    public void Each_change_of_state_is_an_event()
    {
        var fixture = new RobotFixture();
        fixture.Tick(2);
        fixture.Ask(PacketKind.Arm, 0);
        fixture.Tick(2);
        foreach (bool works in (bool[])[false, true])
        {
            fixture.CameraWorks = works;
            fixture.Tick(2);
        }

        fixture.Ask(PacketKind.Steer, 0, 0, 0, 0);
        fixture.Tick(2);
        fixture.Tick(4, heartbeats: false);
        byte[][] events =
            [.. fixture.Heard.Where(packet => packet.Kind == PacketKind.Event).Select(packet => packet.Payload)];
        Assert.Equal(
            [
                EventKind.Booted, EventKind.Armed, EventKind.Paused, EventKind.Resumed, EventKind.ModeChanged,
                EventKind.Stopped,
            ],
            events.Select(payload => (EventKind)payload[4]));
        Assert.Equal([(byte)Mode.Idle, (byte)ArmedBy.Nobody, (byte)StopReason.LinkLost], events[^1][5..]);
    }

    [Fact]
    public void The_clock_may_wrap()
    {
        var fixture = new RobotFixture();
        fixture.SensorInputs.TimeMs = int.MaxValue - 450;
        fixture.Serve();
        fixture.Ask(PacketKind.Arm, 0);
        fixture.Tick(10);
        Assert.Equal((int)ArmedBy.Host, fixture[Field.ArmedBy]);
        fixture.Tick(3, heartbeats: false);
        Assert.Equal((int)StopReason.LinkLost, fixture[Field.StopReason]);
    }
}
