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
        Bench bench = Bench.Driving();
        bench.Receive(Wire.Encode(PacketKind.Heartbeat, 0));
        int silentMs = 0;
        while (bench.Motors != (0, 0) && silentMs < 1000) bench.Link.Serve(
            bench.SensorInputs.TimeMs + (silentMs += betweenLooksMs));
        Assert.InRange(silentMs, 200, 300);
        Assert.Equal(StopReason.LinkLost, bench.Robot.Supervisor.Reason);

        bench.Tick(5);
        Assert.Equal((0, 0), bench.Motors);
    }

    [Fact]
    public void A_row_of_a_snapshot_and_an_event_in_one_tick_do_not_cost_its_telemetry()
    {
        var bench = new Bench();
        bench.Ask(PacketKind.Snapshot);
        bench.Tick();
        bench.Heard.Clear();

        bench.Robot.Arm(ArmedBy.Button);
        bench.Receive(Wire.Encode(PacketKind.ReadPage, 99, [Payload.FrameBlock, 0]));
        bench.Tick();

        Assert.Equal(
            [PacketKind.Reply, PacketKind.Event, PacketKind.Telemetry], bench.Heard.Select(heard => heard.Kind));
    }

    [Fact]
    public void A_tick_that_runs_long_is_not_a_lost_link()
    {
        Bench bench = Bench.Driving();
        for (int tick = 0; tick < 5; tick++)
        {
            bench.Receive(Wire.Encode(PacketKind.Heartbeat, 0));
            bench.Link.Serve(bench.SensorInputs.TimeMs += 400);
            bench.Link.Serve(bench.SensorInputs.TimeMs += 2 * Session.HeartbeatMs);
        }

        Assert.Equal(ArmedBy.Host, bench.Robot.Supervisor.ArmedBy);
    }

    [Fact]
    public void Noise_an_echo_and_another_version_do_not_keep_the_robot_running()
    {
        byte[] otherVersion = Packets.InVersion(2, Wire.Encode(PacketKind.Heartbeat, 0));
        byte[][] impostors = [Packets.BootText, Wire.Encode(PacketKind.Telemetry, 0), otherVersion];
        foreach (byte[] impostor in impostors)
        {
            Bench bench = Bench.Driving();
            for (int tick = 0; tick < 3; tick++)
            {
                bench.Receive(impostor);
                bench.Tick(heartbeats: false);
            }

            Assert.Equal(((0, 0), StopReason.LinkLost), (bench.Motors, bench.Robot.Supervisor.Reason));
        }
    }

    [Fact]
    public void A_stop_is_obeyed_with_no_session_and_with_a_line_that_takes_no_reply()
    {
        var bench = new Bench(greeted: false) { WriteRoom = 0 };
        bench.Link.PressButton();
        bench.Tick(20, heartbeats: false);
        Assert.NotEqual((0, 0), bench.Motors);
        bench.Send(Wire.Encode(PacketKind.Stop, 0));
        Assert.Equal((0, 0), bench.Motors);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(-200)]
    public void Every_way_to_stop_gives_zero_duty_and_never_the_other_direction(int speedMmps)
    {
        Action<Bench>[] ways =
        [
            bench => bench.Ask(PacketKind.Stop),
            bench => bench.Link.PressButton(),
            bench => bench.Link.Serve(bench.SensorInputs.TimeMs + 300),
            bench => bench.Tick(1 + (Robot.SteerLapseMs / Robot.TickMs)),
        ];
        foreach (Action<Bench> stop in ways)
        {
            var bench = new Bench();
            bench.Ask(PacketKind.Arm, 1);
            bench.Ask(PacketKind.Steer, [.. Wire.Short(speedMmps), 0, 0]);
            bench.Tick(2);
            Assert.True(bench.Motors.Left * speedMmps > 0 && bench.Motors.Right * speedMmps > 0);
            stop(bench);
            for (int tick = 0; tick < 5; tick++, bench.Tick()) Assert.Equal((0, 0), bench.Motors);
        }
    }

    [Fact]
    public void A_command_sent_again_is_acknowledged_but_not_obeyed_again()
    {
        var bench = new Bench();
        byte[] save = Wire.Encode(PacketKind.Save, 10), arm = Wire.Encode(PacketKind.Arm, 11, 0);
        Assert.Equal([Status.Ok, Status.Ok], [bench.Send(save), bench.Send(save)]);
        Assert.Equal(1, bench.Saves);

        bench.Send(arm);
        bench.Send(Wire.Encode(PacketKind.Stop, 0));
        Assert.Equal([Status.Ok, Status.Stale], [bench.Send(arm), bench.Send(save)]);
        Assert.Equal((ArmedBy.Nobody, 1), (bench.Robot.Supervisor.ArmedBy, bench.Saves));
    }

    [Fact]
    public void A_robot_boots_disarmed_and_takes_no_order_before_a_hello()
    {
        var bench = new Bench(greeted: false);
        Assert.Equal(Status.NoSession, bench.Ask(PacketKind.Arm, 0));
        Assert.Equal(Status.NoSession, bench.Ask(PacketKind.Heartbeat));
        bench.Tick(3);
        Assert.Equal(((0, 0), StopReason.Boot), (bench.Motors, bench.Robot.Supervisor.Reason));
    }

    [Fact]
    public void Each_refusal_says_why()
    {
        var bench = new Bench { StorageWorks = false };
        Assert.Equal(Status.NotArmed, bench.Ask(PacketKind.Steer, 1, 0, 0, 0));
        Assert.Equal(Status.Invalid, bench.Ask(PacketKind.Arm));
        Assert.Equal(Status.Invalid, bench.Ask(PacketKind.SetSetting, [.. Wire.Short(Setting.UseHap), .. Wire.Int(2)]));
        Assert.Equal(Status.Invalid, bench.Ask(PacketKind.ImportAdvisors, 2, 0, 1, 2, 3, 4));
        Assert.Equal(Status.UnknownKind, bench.Ask((PacketKind)0x7F));
        Assert.Equal(Status.NotInLockstep, bench.Ask(PacketKind.WritePage, new byte[2 + Payload.PageBytes]));
        Assert.Equal(Status.SaveFailed, bench.Ask(PacketKind.Save));
        Assert.Equal(Status.WrongVersion, bench.Send(Packets.InVersion(2, Wire.Encode(PacketKind.Arm, 100, 0))));
        bench.Link.Store = null;
        Assert.Equal(Status.NoStorage, bench.Ask(PacketKind.Save));

        bench.Link.PressButton();
        PacketKind[] atRest =
            [PacketKind.Save, PacketKind.ExportAdvisors, PacketKind.ImportAdvisors, PacketKind.BeginLockstep];
        foreach (PacketKind kind in atRest)
            Assert.Equal(Status.NotAtRest, bench.Ask(kind, new byte[6]));
    }

    [Fact]
    public void Full_telemetry_takes_under_half_of_a_38400_baud_line()
    {
        const int BitsPerByte = 10, Seconds = 10;
        Bench bench = Bench.Driving();
        int before = bench.SentBytes;
        bench.Heard.Clear();
        bench.Tick(Seconds * 1000 / Robot.TickMs);
        Assert.Equal(100, bench.Heard.Count(packet => packet.Kind == PacketKind.Telemetry));
        Assert.InRange((bench.SentBytes - before) * BitsPerByte / Seconds, 1, 38_400 / 2);
        Assert.Equal(bench.Robot.Telemetry.Values, Wire.Unpack(bench.Heard[^1].Payload));
    }

    [Fact]
    public void A_slow_line_loses_whole_records_but_no_tick_and_no_reply()
    {
        Bench slow = Bench.Driving(), fast = Bench.Driving();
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
        var bench = new Bench();
        bench.Ask(PacketKind.Snapshot);
        bench.Tick();
        bench.Heard.Clear();
        bench.Link.PressButton();
        bench.Receive(Wire.Encode(PacketKind.ReadPage, 9, Payload.FrameBlock, 0));
        bench.Tick();
        Assert.Equal(
            [PacketKind.Reply, PacketKind.Event, PacketKind.Telemetry], bench.Heard.Select(packet => packet.Kind));
    }

    [Fact]
    public void Each_change_of_state_is_an_event()
    {
        var bench = new Bench();
        bench.Tick(2);
        bench.Ask(PacketKind.Arm, 0);
        bench.Tick(2);
        foreach (bool works in (bool[])[false, true])
        {
            bench.CameraWorks = works;
            bench.Tick(2);
        }

        bench.Ask(PacketKind.Steer, 0, 0, 0, 0);
        bench.Tick(2);
        bench.Tick(4, heartbeats: false);
        byte[][] events =
            [.. bench.Heard.Where(packet => packet.Kind == PacketKind.Event).Select(packet => packet.Payload)];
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
        var bench = new Bench();
        bench.SensorInputs.TimeMs = int.MaxValue - 450;
        bench.Serve();
        bench.Ask(PacketKind.Arm, 0);
        bench.Tick(10);
        Assert.Equal((int)ArmedBy.Host, bench[Field.ArmedBy]);
        bench.Tick(3, heartbeats: false);
        Assert.Equal((int)StopReason.LinkLost, bench[Field.StopReason]);
    }
}
