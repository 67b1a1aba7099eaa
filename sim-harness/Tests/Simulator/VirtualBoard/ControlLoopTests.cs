using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Esp32;
using BioTrack.VirtualBoard.Parts;

namespace BioTrack.Sim.Tests.Simulator.VirtualBoard;

/// <summary>The firmware at work, from Main down, through pins and registers.</summary>
public sealed class ControlLoopTests
{
    [Theory]
    [InlineData("open", 0x82, 9)]
    [InlineData("occlusion", 0x86, 8)]
    public void The_button_starts_a_chase_that_catches_the_target(string scenario, byte sensorId, int leastOfTen)
    {
        int caught = Enumerable.Range(1, 10).Count(seed =>
        {
            using var robot = new BoardFixture(scenario, seed, board => board.Camera.SensorId = sensorId);
            return Catches(robot);
        });
        Assert.InRange(caught, leastOfTen, 10);
    }

    [Fact]
    public void Crossed_wires_are_corrected_by_their_settings()
    {
        using var robot = new BoardFixture(
            prepare: board => board.Wiring = new Wiring(LeftMotor: -1, RightEncoder: -1));
        robot.Connect();
        robot.Set(Setting.LeftMotorReversed, 1);
        robot.Set(Setting.RightEncoderReversed, 1);
        robot.Drive();
        robot.Wait(300);
        Assert.True(robot.Board.Duties is ( > 0, > 0));
        Assert.True(robot.Records[^1][Field.LeftCount] > 0 && robot.Records[^1][Field.RightCount] > 0);
    }

    [Theory]
    [InlineData(0L)]
    [InlineData((1L << 31) - 2_000_000)]
    [InlineData(((1L << 31) - 2_000) * 1000)]
    public void Ticks_keep_time_with_a_fresh_frame_each_and_no_write_waits_also_as_the_clocks_wrap(long startUs)
    {
        using var robot = new BoardFixture(prepare: board => board.NowUs = startUs);
        robot.Chase();
        robot.Records.Clear();
        robot.Wait(3000);
        Assert.InRange(robot.Records.Count, 29, 31);
        Assert.All(robot.Records.Zip(robot.Records.Skip(1)), pair =>
            Assert.InRange(pair.Second[Field.TimeMs] - pair.First[Field.TimeMs], Robot.TickMs - 1, Robot.TickMs + 1));
        Assert.All(robot.Records, record =>
        {
            Assert.Equal(1, record[Field.HasFrame]);
            Assert.InRange(record[Field.FrameAgeMs], 40, 60);
            Assert.InRange(record[Field.CameraTime], 184, 220);
            Assert.InRange(record[Field.SeeTime], 180, 190);
            Assert.InRange(record[Field.BatteryMillivolts] - robot.Board.BatteryMillivolts, -10, 10);
        });
        Assert.Equal(0, robot.Board.Uart.BlockedUs);
    }

    [Theory]
    [InlineData(1, 150)]
    [InlineData(0.25, 60)]
    public void A_slow_camera_or_processor_sets_the_pace_and_loses_no_frame_record_or_beat(double speed, int captureMs)
    {
        using var robot = new BoardFixture(prepare: board =>
            (board.Speed, board.Camera.CaptureMs, board.OneShot.PulseMs) = (speed, captureMs, OneShot.ShortestMs));
        robot.Wait(500);
        robot.Board.ButtonIsDown = true;
        robot.Until(() => robot.Moves, 3000);
        robot.Records.Clear();
        robot.Wait(2000, () => Assert.True(robot.Board.Standby));
        Assert.All(robot.Records, record => Assert.Equal(1, record[Field.HasFrame]));
        Assert.All(robot.Records.Zip(robot.Records.Skip(1)), pair =>
            Assert.InRange(pair.Second[Field.TimeMs] - pair.First[Field.TimeMs], 110, 190));
    }

    [Fact]
    public void A_picture_that_waited_through_a_snapshot_is_not_used()
    {
        using var robot = new BoardFixture();
        robot.Connect();
        robot.Execute(PacketKind.Snapshot);
        robot.Wait(2000);
        Assert.Contains(robot.Records[^15..], record => record[Field.HasFrame] == 0);
        Assert.Equal(1, robot.Records[^1][Field.HasFrame]);
        Assert.All(robot.Records, record => Assert.InRange(record[Field.FrameAgeMs], 0, 150));
    }

    [Fact]
    public void A_button_that_bounces_counts_once()
    {
        using var robot = new BoardFixture();
        robot.Wait(300, () => robot.Board.ButtonIsDown = robot.Board.NowMs % 30 < 20);
        robot.Board.ButtonIsDown = false;
        robot.Wait(300);
        Assert.Equal(ArmedBy.Button, robot.ArmedBy);
        Assert.DoesNotContain(robot.Records, record => record[Field.StopReason] == (int)StopReason.Asked);
    }

    [Theory]
    [InlineData(CameraFault.None, 7400, 1)]
    [InlineData(CameraFault.UnpluggedLow, 7400, 2)]
    [InlineData(CameraFault.None, 6000, 3)]
    internal void The_led_counts_out_what_is_wrong(CameraFault fault, int batteryMv, int flashes)
    {
        using var robot = new BoardFixture(
            prepare: board => (board.Camera.Fault, board.BatteryMillivolts) = (fault, batteryMv));
        if (flashes == 3) robot.Press();
        robot.Wait(500);
        bool wasLit = robot.Board.Chip.Levels[Pins.Led];
        int rises = 0;
        robot.Wait(4096, () =>
        {
            if (!wasLit & (wasLit = robot.Board.Chip.Levels[Pins.Led])) rises++;
        });
        Assert.Equal(flashes, rises);
    }

    internal static bool Catches(BoardFixture robot)
    {
        robot.Press();
        robot.Until(() => robot.Board.World.Sight.CapturedMs is not null || robot.Board.World.TimeMs >= 30_000, 31_000);
        return robot.Board.World.Sight.CapturedMs is not null;
    }
}
