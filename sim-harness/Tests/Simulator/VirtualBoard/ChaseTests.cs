using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Esp32;
using BioTrack.VirtualBoard.Parts;

namespace BioTrack.Sim.Tests.Simulator.VirtualBoard;

/// <summary>The firmware at work, from Main down, through pins and registers.</summary>
public sealed class ChaseTests
{
    [Theory]
    [InlineData("open", 0x82, 9)]
    [InlineData("occlusion", 0x86, 8)]
    public void The_button_starts_a_chase_that_catches_the_target(string scenario, byte sensorId, int leastOfTen)
    {
        int caught = Enumerable.Range(1, 10).Count(seed =>
        {
            using var bench = new Bench(scenario, seed, board => board.Camera.SensorId = sensorId);
            return Catches(bench);
        });
        Assert.InRange(caught, leastOfTen, 10);
    }

    [Fact]
    public void Crossed_wires_are_mended_by_their_settings()
    {
        using var bench = new Bench(prepare: board => board.Wiring = new Wiring(LeftMotor: -1, RightEncoder: -1));
        bench.Connect();
        bench.Set(Setting.LeftMotorReversed, 1);
        bench.Set(Setting.RightEncoderReversed, 1);
        bench.Drive();
        bench.Wait(300);
        Assert.True(bench.Board.Duties is ( > 0, > 0));
        Assert.True(bench.Records[^1][Field.LeftCount] > 0 && bench.Records[^1][Field.RightCount] > 0);
    }

    [Theory]
    [InlineData(0L)]
    [InlineData((1L << 31) - 2_000_000)]
    [InlineData(((1L << 31) - 2_000) * 1000)]
    public void Ticks_keep_time_with_a_fresh_frame_each_and_no_write_waits_also_as_the_clocks_wrap(long startUs)
    {
        using var bench = new Bench(prepare: board => board.NowUs = startUs);
        bench.Chase();
        bench.Records.Clear();
        bench.Wait(3000);
        Assert.InRange(bench.Records.Count, 29, 31);
        Assert.All(bench.Records.Zip(bench.Records.Skip(1)), pair =>
            Assert.InRange(pair.Second[Field.TimeMs] - pair.First[Field.TimeMs], Robot.TickMs - 1, Robot.TickMs + 1));
        Assert.All(bench.Records, record =>
        {
            Assert.Equal(1, record[Field.HasFrame]);
            Assert.InRange(record[Field.FrameAgeMs], 40, 60);
            Assert.InRange(record[Field.CameraTime], 184, 220);
            Assert.InRange(record[Field.SeeTime], 180, 190);
            Assert.InRange(record[Field.BatteryMillivolts] - bench.Board.BatteryMillivolts, -10, 10);
        });
        Assert.Equal(0, bench.Board.Uart.BlockedUs);
    }

    [Theory]
    [InlineData(1, 150)]
    [InlineData(0.25, 60)]
    public void A_slow_camera_or_processor_sets_the_pace_and_loses_no_frame_record_or_beat(double speed, int captureMs)
    {
        using var bench = new Bench(prepare: board =>
            (board.Speed, board.Camera.CaptureMs, board.OneShot.PulseMs) = (speed, captureMs, OneShot.ShortestMs));
        bench.Wait(500);
        bench.Board.ButtonIsDown = true;
        bench.Until(() => bench.Moves, 3000);
        bench.Records.Clear();
        bench.Wait(2000, () => Assert.True(bench.Board.Standby));
        Assert.All(bench.Records, record => Assert.Equal(1, record[Field.HasFrame]));
        Assert.All(bench.Records.Zip(bench.Records.Skip(1)), pair =>
            Assert.InRange(pair.Second[Field.TimeMs] - pair.First[Field.TimeMs], 110, 190));
    }

    [Fact]
    public void A_picture_that_waited_through_a_snapshot_is_not_used()
    {
        using var bench = new Bench();
        bench.Connect();
        bench.Obey(PacketKind.Snapshot);
        bench.Wait(2000);
        Assert.Contains(bench.Records[^15..], record => record[Field.HasFrame] == 0);
        Assert.Equal(1, bench.Records[^1][Field.HasFrame]);
        Assert.All(bench.Records, record => Assert.InRange(record[Field.FrameAgeMs], 0, 150));
    }

    [Fact]
    public void A_button_that_bounces_counts_once()
    {
        using var bench = new Bench();
        bench.Wait(300, () => bench.Board.ButtonIsDown = bench.Board.NowMs % 30 < 20);
        bench.Board.ButtonIsDown = false;
        bench.Wait(300);
        Assert.Equal(ArmedBy.Button, bench.ArmedBy);
        Assert.DoesNotContain(bench.Records, record => record[Field.StopReason] == (int)StopReason.Asked);
    }

    [Theory]
    [InlineData(CameraFault.None, 7400, 1)]
    [InlineData(CameraFault.UnpluggedLow, 7400, 2)]
    [InlineData(CameraFault.None, 6000, 3)]
    internal void TheLedCountsOutWhatIsWrong(CameraFault fault, int batteryMv, int flashes)
    {
        using var bench = new Bench(
            prepare: board => (board.Camera.Fault, board.BatteryMillivolts) = (fault, batteryMv));
        if (flashes == 3) bench.Press();
        bench.Wait(500);
        bool wasLit = bench.Board.Chip.Levels[Pins.Led];
        int rises = 0;
        bench.Wait(4096, () =>
        {
            if (!wasLit & (wasLit = bench.Board.Chip.Levels[Pins.Led])) rises++;
        });
        Assert.Equal(flashes, rises);
    }

    internal static bool Catches(Bench bench)
    {
        bench.Press();
        bench.Until(() => bench.Board.World.Sight.CapturedMs is not null || bench.Board.World.TimeMs >= 30_000, 31_000);
        return bench.Board.World.Sight.CapturedMs is not null;
    }
}
