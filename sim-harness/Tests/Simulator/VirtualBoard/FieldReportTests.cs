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
    private static readonly Dictionary<string, Action<Bench>> Stops = new()
    {
        ["the host's stop"] = bench => bench.Send(PacketKind.Stop),
        ["the button"] = bench => bench.Board.ButtonIsDown = true,
        ["a pulled lead"] = bench => bench.IsTethered = false,
        ["a flat battery"] = bench => bench.Board.BatteryMillivolts = 5000,
        ["an exception"] = bench =>
            bench.Board.Calling = name => _ = name == "See" ? throw new InvalidOperationException() : 0,
        ["a hang"] = bench => bench.Board.Calling = _ => bench.Board.Hang(),
    };

    public static TheoryData<string> StopPaths => [.. Stops.Keys];

    [Fact]
    public void A_reset_by_the_usb_port_leaves_it_disarmed_deaf_to_old_orders_and_ready_for_a_hello()
    {
        using var bench = new Bench();
        bench.Drive();
        bench.PowerCycle();
        Assert.Equal(Status.NoSession, bench.Ask(PacketKind.Arm, 1).Status);
        bench.AssertStops(0);
        Assert.Equal(StopReason.Boot, bench.Reason);
        bench.Drive();
    }

    [Fact]
    public void Boot_text_and_false_starts_cost_no_order()
    {
        using var bench = new Bench();
        byte[] text = Encoding.ASCII.GetBytes("rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)\r\n");
        byte[] longest = Wire.Encode(PacketKind.WritePage, 0, new byte[Packet.MaxPayloadBytes]);
        foreach (byte[] damage in (byte[][])[text, longest[..Packet.HeaderBytes], longest[..100], longest[100..]])
        {
            bench.Drive();
            bench.Board.Uart.Receive(damage);
            bench.Send(PacketKind.Stop);
            bench.AssertStops(withinMs: 60);
            Assert.Equal(StopReason.Asked, bench.Reason);
        }
    }

    [Fact]
    public void A_pulled_lead_stops_it_within_300_ms_whenever_it_happens()
    {
        using var bench = new Bench();
        for (int phaseMs = 0; phaseMs < 200; phaseMs += 7)
        {
            bench.Drive(0, 60);
            bench.Wait(phaseMs);
            bench.IsTethered = false;
            bench.AssertStops();
            Assert.Equal(StopReason.LinkLost, bench.Reason);
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(-5)]
    public void The_slowest_speed_clears_the_dead_band_and_zero_stays_zero(int speedMmps)
    {
        using var bench = new Bench();
        bench.Drive(speedMmps);
        bench.Wait(300);
        Assert.InRange(bench.Board.Duties.Left * Math.Sign(speedMmps), 151, 170);
        Assert.Equal(Math.Sign(speedMmps), Math.Sign(bench.Board.World.Robot.LeftCount));
        bench.Steer(0, 0);
        bench.Wait(150);
        Assert.Equal((0.0, 0.0), (bench.Board.Chip.Duties[Pins.LeftPwm], bench.Board.Chip.Duties[Pins.RightPwm]));
    }

    [Theory]
    [MemberData(nameof(StopPaths))]
    public void No_way_of_stopping_ever_drives_the_other_way(string path)
    {
        foreach (int sign in (int[])[1, -1])
        {
            using var bench = new Bench();
            bench.Drive(sign * 200);
            Stops[path](bench);
            bench.Wait(300, () =>
                Assert.True(bench.Board.Duties.Left * sign >= 0 && bench.Board.Duties.Right * sign >= 0));
            bench.AssertStops(0);
        }
    }

    [Fact]
    public void Blocked_wheels_are_switched_off()
    {
        using var bench = new Bench(prepare: board => board.Wiring = new(LeftEncoder: 0));
        bench.Drive();
        for (int order = 0; order < 30 && bench.Reason != StopReason.Stall; order++)
        {
            bench.Send(PacketKind.Steer, [.. Wire.Short(200), .. Wire.Short(0)]);
            bench.Wait(Robot.TickMs);
        }

        Assert.Equal(StopReason.Stall, bench.Reason);
        bench.AssertStops(0);
    }

    [Fact]
    public void In_lockstep_jitter_trips_nothing_and_the_motors_stay_off()
    {
        using var bench = new Bench();
        bench.Connect();
        bench.Obey(PacketKind.BeginLockstep, 0);
        bench.Obey(PacketKind.Arm, 1);
        bench.IsTethered = false;
        foreach ((int step, int gapMs) in ((int[])[1, 900, 30, 5000]).Index())
        {
            bench.Steer(200, 0);
            bench.Wait(gapMs, () => Assert.False(bench.Board.Standby));
            var senses = new SensorInputs { TimeMs = step * Robot.TickMs, BatteryMillivolts = 7400 };
            int[] record = Wire.Unpack(bench.Obey(PacketKind.Step, Wire.Step(senses)));
            Assert.Equal((senses.TimeMs, (int)StopReason.None), (record[Field.TimeMs], record[Field.StopReason]));
            Assert.True(record[Field.LeftDuty] > 0);
        }
    }

    [Fact]
    public void Duty_rises_by_its_ramp_from_rest_and_from_full_reverse()
    {
        const int RampPerTick = 200, DeadBand = 150;
        using var bench = new Bench();
        bench.Connect();
        bench.Set(Setting.RampPermillePerS, 10 * RampPerTick);
        bench.Obey(PacketKind.Arm, 1);
        List<int> duties = [0];
        bench.Board.Calling = _ => duties.Add(bench.Board.Duties.Left);
        foreach (int speedMmps in (int[])[-500, -500, 500, 500])
        {
            bench.Steer(speedMmps, 0);
            bench.Wait(350);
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
        using var bench = new Bench();
        bench.Chase();
        bench.Board.ButtonIsDown = true;
        bench.PowerCycle();
        bench.AssertStops(0);
        Assert.Equal(StopReason.Boot, bench.Reason);
    }

    [Fact]
    public void A_brown_out_in_mid_save_boots_with_the_settings_saved_before()
    {
        using var bench = new Bench();
        bench.Connect();
        bench.Set(Setting.CoastMs, 900);
        bench.Obey(PacketKind.Save);
        bench.Set(Setting.CoastMs, 100);
        bench.Board.Flash.PowerLastsBytes = bench.Board.Flash.BytesWritten + 50;
        bench.Send(PacketKind.Save);
        bench.Until(() => !bench.IsRunning, 200);
        bench.PowerCycle();
        bench.Connect();
        Assert.Equal(900, bench.Get(Setting.CoastMs));
    }
}
