using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Telemetry;
using BioTrack.Esp32;
using BioTrack.VirtualBoard;
using BioTrack.VirtualBoard.Parts;

namespace BioTrack.Sim.Tests.Simulator.VirtualBoard;

/// <summary>
/// Each fault leaves the motors off within 300 ms, judged at the driver's outputs, or the run unharmed.
/// </summary>
public sealed class FaultTests
{
    /// <summary>More library calls than the firmware makes from one tick to the next.</summary>
    private const int CallsOfATick = 200;

    [Theory]
    [InlineData("See")]
    [InlineData("Estimate")]
    [InlineData("Decide")]
    [InlineData("Drive")]
    [InlineData("ReadValue")]
    [InlineData("Transfer")]
    [InlineData("DutyCycle")]
    [InlineData("SerialPort")]
    public void An_exception_in_a_stage_stops_at_once_says_so_and_lets_the_robot_be_armed_again(string stage)
    {
        using var bench = new Bench();
        bench.Chase();
        bench.Board.Calling = name =>
        {
            if (name == stage) ThrowOnce(bench.Board);
        };
        bench.Until(() => bench.Board.Calling is null, 2000);
        bench.AssertStops(withinMs: 1);
        Assert.Equal(StopReason.Fault, bench.Reason);
        bench.Chase();
    }

    [Fact]
    public void An_exception_in_any_call_of_a_tick_stops_the_motors_and_spoils_no_driver()
    {
        using var bench = new Bench();
        HashSet<string> struck = [];
        for (int call = 0; call < CallsOfATick; call++)
        {
            bench.Drive(0, 60);
            AtCall(bench, call, name =>
            {
                struck.Add(name);
                ThrowOnce(bench.Board);
            });
            bench.Wait(1);
            bench.Wait(300, () => Assert.False(bench.Board.Standby));
            Assert.Equal((StopReason.Fault, 1), (bench.Reason, bench.Records[^1][Field.HasFrame]));
        }

        Assert.Superset(new HashSet<string> { "See", "Drive", "Sleep", "Read", "Toggle" }, struck);
    }

    [Fact]
    public void A_loop_that_hangs_in_any_call_is_stopped_by_the_one_shot_while_pwm_runs_on()
    {
        using var bench = new Bench();
        for (int call = 0; call < CallsOfATick; call += 3)
        {
            bench.Drive(0, 60);
            AtCall(bench, call, _ =>
            {
                bench.Board.Calling = null;
                bench.Board.Hang();
            });
            bench.AssertStops(OneShot.LongestMs + 1);
            Assert.True(bench.Board.Chip.Levels[Pins.MotorEnable] && bench.Board.Chip.Duties[Pins.LeftPwm] > 0);
            bench.PowerCycle();
        }
    }

    [Fact]
    public void When_even_the_handler_fails_main_ends_and_the_motors_stop()
    {
        using var bench = new Bench();
        bench.Chase();
        bench.Board.Calling = _ => throw new InvalidOperationException();
        bench.AssertStops();
        Assert.NotNull(bench.Board.Crash);
    }

    [Fact]
    public void A_redeploy_finds_the_motors_running_and_stops_them_with_its_first_call()
    {
        using var bench = new Bench();
        bench.Chase();
        List<bool> moving = [];
        bench.Board.Calling = _ => moving.Add(bench.Moves);
        bench.SwitchOn();
        Assert.True(moving[0]);
        Assert.DoesNotContain(true, moving[1..]);
    }

    [Theory]
    [InlineData(CameraFault.UnpluggedLow)]
    [InlineData(CameraFault.UnpluggedHigh)]
    internal void AnUnpluggedCameraStopsTheMotorsWheneverItHappensAndIsFoundAgain(CameraFault fault)
    {
        for (int phaseMs = 0; phaseMs < 100; phaseMs += 9)
        {
            using var bench = new Bench();
            bench.Chase();
            bench.Wait(phaseMs);
            bench.Board.Camera.Fault = fault;
            bench.AssertStops();
            Assert.Equal((ArmedBy.Nobody, StopReason.StaleCamera), (bench.ArmedBy, bench.Reason));

            bench.Board.Camera.Fault = CameraFault.None;
            bench.Until(() => bench.Records[^1][Field.HasFrame] == 1, 3000);
            bench.Chase();
        }
    }

    [Theory]
    [InlineData(CameraFault.NeverDone)]
    [InlineData(CameraFault.NeverIdle)]
    [InlineData(CameraFault.Frozen)]
    internal void AHungCameraStopsTheMotorsAndIsReset(CameraFault fault)
    {
        using var bench = new Bench();
        bench.Chase();
        bench.Board.Camera.Fault = fault;
        bench.Until(() => !bench.Board.Standby, 300);
        bench.Wait(20);
        bench.Until(() => bench.Records[^1][Field.HasFrame] == 1, 3000);
        Assert.Equal(CameraFault.None, bench.Board.Camera.Fault);
    }

    [Fact]
    public void A_camera_that_never_gets_ready_is_reset_again()
    {
        using var bench = new Bench(prepare: board => board.Camera.Fault = CameraFault.UnpluggedLow);
        bench.Board.Camera.Fault = CameraFault.NeverIdle;
        bench.Until(() => bench.Records[^1][Field.HasFrame] == 1, 3000);
    }

    [Fact]
    public void An_unknown_sensor_gives_no_frames_but_the_robot_still_answers_and_steers()
    {
        using var bench = new Bench(prepare: board => board.Camera.SensorId = 0x88);
        bench.Drive();
        Assert.All(bench.Records, record => Assert.Equal(0, record[Field.HasFrame]));
    }

    [Fact]
    public void A_flat_battery_stops_the_motors_but_a_dip_does_not()
    {
        using var bench = new Bench();
        bench.Chase();
        bench.Board.BatteryMillivolts = 6000;
        bench.Wait(90);
        bench.Board.BatteryMillivolts = 7400;
        bench.Wait(300, () => Assert.True(bench.Board.Standby));
        bench.Board.BatteryMillivolts = 6300;
        bench.AssertStops();
        Assert.Equal(StopReason.LowBattery, bench.Reason);
    }

    [Fact]
    public void An_overflowing_receiver_leaves_a_chase_unharmed()
    {
        using var bench = new Bench();
        var random = new Random(1);
        byte[] noise = new byte[4096];
        bench.Chase();
        bench.Records.Clear();
        bench.Wait(2000, () =>
        {
            if (bench.Board.NowMs % 50 != 0) return;
            random.NextBytes(noise);
            bench.Board.Uart.Receive(noise);
        });
        Assert.True(bench.Board.Uart.DroppedBytes > 0);
        Assert.InRange(bench.Records.Count, 19, 21);
        Assert.All(bench.Records, record => Assert.Equal((int)StopReason.None, record[Field.StopReason]));

        bench.Wait(100);
        bench.Obey(PacketKind.Stop);
        bench.AssertStops(10);
    }

    [Fact]
    public void An_overflow_that_drowns_the_host_stops_the_motors()
    {
        using var bench = new Bench();
        bench.Drive();
        bench.IsTethered = false;
        bench.Wait(300, () => bench.Board.Uart.Receive(new byte[4096]));
        bench.AssertStops(0);
        Assert.Equal(StopReason.LinkLost, bench.Reason);
    }

    private static void ThrowOnce(Board board)
    {
        board.Calling = null;
        throw new InvalidOperationException();
    }

    /// <summary>The fault must clear <see cref="Board.Calling"/>.</summary>
    private static void AtCall(Bench bench, int call, Action<string> fault)
    {
        bench.Board.Calling = name =>
        {
            if (call-- == 0) fault(name);
        };
        bench.Until(() => bench.Board.Calling is null, 400);
    }
}
