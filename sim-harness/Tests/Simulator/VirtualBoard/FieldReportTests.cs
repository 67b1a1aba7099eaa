using System.Text;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Esp32;
using BioTrack.HostLink.Client;

namespace BioTrack.Sim.Tests.Simulator.VirtualBoard;

/// <summary>What has gone wrong on other people's robots, tried on this one at its pins.</summary>
public sealed class FieldReportTests
{
    private static readonly Dictionary<string, Action<BoardFixture>> Stops = new()
    {
        ["the host's stop"] = robot => robot.Send(PacketKind.Stop),
        ["the button"] = robot => robot.Board.ButtonIsDown = true,
        ["a pulled cable"] = robot => robot.IsTethered = false,
        ["a flat battery"] = robot => robot.Board.BatteryMillivolts = 5000,
        ["an exception"] = robot =>
            robot.Board.Calling = name => _ = name == "See" ? throw new InvalidOperationException() : 0,
        ["a hang"] = robot => robot.Board.Calling = _ => robot.Board.Hang(),
    };

    public static TheoryData<string> StopPaths => [.. Stops.Keys];

    [Fact]
    public void A_reset_by_the_usb_port_leaves_it_disarmed_deaf_to_old_orders_and_ready_for_a_hello()
    {
        using var robot = new BoardFixture();
        robot.Drive();
        robot.PowerCycle();
        Assert.Equal(Status.NoSession, robot.Ask(PacketKind.Arm, 1).Status);
        robot.AssertStops(0);
        Assert.Equal(StopReason.Boot, robot.Reason);
        robot.Drive();
    }

    [Fact]
    public void Boot_text_and_false_starts_cost_no_order()
    {
        using var robot = new BoardFixture();
        byte[] text = Encoding.ASCII.GetBytes("rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)\r\n");
        byte[] longest = Wire.Encode(PacketKind.WritePage, 0, new byte[Packet.MaxPayloadBytes]);
        foreach (byte[] damage in (byte[][])[text, longest[..Packet.HeaderBytes], longest[..100], longest[100..]])
        {
            robot.Drive();
            robot.Board.Uart.Receive(damage);
            robot.Send(PacketKind.Stop);
            robot.AssertStops(withinMs: 60);
            Assert.Equal(StopReason.Asked, robot.Reason);
        }
    }

    [Fact]
    public void A_pulled_cable_stops_it_within_300_ms_whenever_it_happens()
    {
        using var robot = new BoardFixture();
        for (int phaseMs = 0; phaseMs < 200; phaseMs += 7)
        {
            robot.Drive(0, 60);
            robot.Wait(phaseMs);
            robot.IsTethered = false;
            robot.AssertStops();
            Assert.Equal(StopReason.LinkLost, robot.Reason);
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(-5)]
    public void The_slowest_speed_clears_the_dead_band_and_zero_stays_zero(int speedMmps)
    {
        using var robot = new BoardFixture();
        robot.Drive(speedMmps);
        robot.Wait(300);
        Assert.InRange(robot.Board.Duties.Left * Math.Sign(speedMmps), 151, 170);
        Assert.Equal(Math.Sign(speedMmps), Math.Sign(robot.Board.World.Robot.LeftCount));
        robot.Steer(0, 0);
        robot.Wait(150);
        Assert.Equal((0.0, 0.0), (robot.Board.Chip.Duties[Pins.LeftPwm], robot.Board.Chip.Duties[Pins.RightPwm]));
    }

    [Theory]
    [MemberData(nameof(StopPaths))]
    public void No_way_of_stopping_ever_drives_the_other_way(string path)
    {
        foreach (int sign in (int[])[1, -1])
        {
            using var robot = new BoardFixture();
            robot.Drive(sign * 200);
            Stops[path](robot);
            robot.Wait(300, () =>
                Assert.True(robot.Board.Duties.Left * sign >= 0 && robot.Board.Duties.Right * sign >= 0));
            robot.AssertStops(0);
        }
    }

    [Fact]
    public void Blocked_wheels_are_switched_off()
    {
        using var robot = new BoardFixture(prepare: board => board.Wiring = new(LeftEncoder: 0));
        robot.Drive();
        for (int order = 0; order < 30 && robot.Reason != StopReason.Stall; order++)
        {
            robot.Send(PacketKind.Steer, [.. Wire.Short(200), .. Wire.Short(0)]);
            robot.Wait(Robot.TickMs);
        }

        Assert.Equal(StopReason.Stall, robot.Reason);
        robot.AssertStops(0);
    }

    [Fact]
    public void In_lockstep_jitter_trips_nothing_and_the_motors_stay_off()
    {
        using var robot = new BoardFixture();
        robot.Connect();
        robot.Execute(PacketKind.BeginLockstep, 0);
        robot.Execute(PacketKind.Arm, 1);
        robot.IsTethered = false;
        foreach ((int step, int gapMs) in ((int[])[1, 900, 30, 5000]).Index())
        {
            robot.Steer(200, 0);
            robot.Wait(gapMs, () => Assert.False(robot.Board.Standby));
            var inputs = new SensorInputs { TimeMs = step * Robot.TickMs, BatteryMillivolts = 7400 };
            int[] record = Wire.Unpack(robot.Execute(PacketKind.Step, Wire.Step(inputs)));
            Assert.Equal((inputs.TimeMs, (int)StopReason.None), (record[Field.TimeMs], record[Field.StopReason]));
            Assert.True(record[Field.LeftDuty] > 0);
        }
    }

    [Fact]
    public void Duty_rises_by_its_ramp_from_rest_and_from_full_reverse()
    {
        const int RampPerTick = 200, DeadBand = 150;
        using var robot = new BoardFixture();
        robot.Connect();
        robot.Set(Setting.RampPermillePerS, 10 * RampPerTick);
        robot.Execute(PacketKind.Arm, 1);
        List<int> duties = [0];
        robot.Board.Calling = _ => duties.Add(robot.Board.Duties.Left);
        foreach (int speedMmps in (int[])[-500, -500, 500, 500])
        {
            robot.Steer(speedMmps, 0);
            robot.Wait(350);
        }

        Assert.True(duties.Min() < -900 && duties.Max() > 900);
        Assert.All(duties.Zip(duties.Skip(1)), step =>
        {
            int before = Math.Max(step.First * Math.Sign(step.Second), DeadBand);
            Assert.True(Math.Abs(step.Second) <= before + RampPerTick + 2, $"{step}");
        });
    }

    [Fact]
    public void A_brown_out_with_the_button_held_boots_disarmed()
    {
        using var robot = new BoardFixture();
        robot.Chase();
        robot.Board.ButtonIsDown = true;
        robot.PowerCycle();
        robot.AssertStops(0);
        Assert.Equal(StopReason.Boot, robot.Reason);
    }

    [Fact]
    public void A_brown_out_in_mid_save_boots_with_the_settings_saved_before()
    {
        using var robot = new BoardFixture();
        robot.Connect();
        robot.Set(Setting.CoastMs, 900);
        robot.Execute(PacketKind.Save);
        robot.Set(Setting.CoastMs, 100);
        robot.Board.Flash.PowerLastsBytes = robot.Board.Flash.BytesWritten + 50;
        robot.Send(PacketKind.Save);
        robot.Until(() => !robot.IsRunning, 200);
        robot.PowerCycle();
        robot.Connect();
        Assert.Equal(900, robot.Get(Setting.CoastMs));
    }
}
