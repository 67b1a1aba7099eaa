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
        using var robot = new BoardFixture();
        robot.Chase();
        robot.Board.Calling = name =>
        {
            if (name == stage) ThrowOnce(robot.Board);
        };
        robot.Until(() => robot.Board.Calling is null, 2000);
        robot.AssertStops(withinMs: 1);
        Assert.Equal(StopReason.Fault, robot.Reason);
        robot.Chase();
    }

    [Theory]
    [InlineData(typeof(OutOfMemoryException), FaultKind.OutOfMemory)]
    [InlineData(typeof(IndexOutOfRangeException), FaultKind.IndexOutOfRange)]
    [InlineData(typeof(DivideByZeroException), FaultKind.Other)]
    internal void The_exception_that_stopped_it_is_in_telemetry_and_printed_once_a_second(Type thrown, FaultKind kind)
    {
        using var robot = new BoardFixture();
        Assert.Equal((int)FaultKind.None, robot.Records[^1][Field.Fault]);
        robot.Board.Calling = name => _ = name == "Decide" ? throw (Exception)Activator.CreateInstance(thrown)! : 0;
        robot.Wait(1900);
        robot.Board.Calling = null;
        robot.Wait(300);
        Assert.Equal((int)kind, robot.Records[^1][Field.Fault]);
        Assert.Equal(2, robot.Board.DebugOutput.Count(line => line.Contains(thrown.Name)));
        Assert.Contains(robot.Board.DebugOutput, line => line.Contains("Robot.Tick"));
    }

    [Fact]
    public void An_exception_in_any_call_of_a_tick_stops_the_motors_and_spoils_no_driver()
    {
        using var robot = new BoardFixture();
        HashSet<string> struck = [];
        for (int call = 0; call < CallsOfATick; call++)
        {
            robot.Drive(0, 60);
            AtCall(robot, call, name =>
            {
                struck.Add(name);
                ThrowOnce(robot.Board);
            });
            robot.Wait(1);
            robot.Wait(300, () => Assert.False(robot.Board.Standby));
            Assert.Equal((StopReason.Fault, 1), (robot.Reason, robot.Records[^1][Field.HasFrame]));
        }

        Assert.Superset(new HashSet<string> { "See", "Drive", "Sleep", "Read", "Toggle" }, struck);
    }

    [Fact]
    public void A_loop_that_hangs_in_any_call_is_stopped_by_the_one_shot_while_pwm_runs_on()
    {
        using var robot = new BoardFixture();
        for (int call = 0; call < CallsOfATick; call += 3)
        {
            robot.Drive(0, 60);
            AtCall(robot, call, _ =>
            {
                robot.Board.Calling = null;
                robot.Board.Hang();
            });
            robot.AssertStops(OneShot.LongestMs + 1);
            Assert.True(robot.Board.Chip.Levels[Pins.MotorEnable] && robot.Board.Chip.Duties[Pins.LeftPwm] > 0);
            robot.PowerCycle();
        }
    }

    [Fact]
    public void When_even_the_handler_fails_main_ends_and_the_motors_stop()
    {
        using var robot = new BoardFixture();
        robot.Chase();
        robot.Board.Calling = _ => throw new InvalidOperationException();
        robot.AssertStops();
        Assert.NotNull(robot.Board.Crash);
    }

    [Fact]
    public void A_redeploy_finds_the_motors_running_and_stops_them_with_its_first_call()
    {
        using var robot = new BoardFixture();
        robot.Chase();
        List<bool> moving = [];
        robot.Board.Calling = _ => moving.Add(robot.Moves);
        robot.SwitchOn();
        Assert.True(moving[0]);
        Assert.DoesNotContain(true, moving[1..]);
    }

    [Fact]
    public void Redeploys_that_use_up_the_pulse_counters_end_in_a_reset_and_a_working_robot()
    {
        using var robot = new BoardFixture();
        for (int start = 2; start <= 10; start++)
        {
            long resetUs = robot.Board.ResetUs;
            robot.SwitchOn();
            Assert.Equal(start is 5 or 9, robot.Board.ResetUs > resetUs);
            robot.Drive();
            robot.Until(() => robot.Records[^1][Field.LeftCount] > 0, 500);
        }
    }

    [Fact]
    public void A_chip_with_no_pulse_counter_at_a_cold_boot_is_not_reset_for_ever()
    {
        using var robot = new BoardFixture(prepare: board => board.Chip.FreePulseCounters = 0);
        Assert.IsType<NotSupportedException>(robot.Board.Crash);
        robot.AssertStops(0);
    }

    [Theory]
    [InlineData(CameraFault.UnpluggedLow)]
    [InlineData(CameraFault.UnpluggedHigh)]
    internal void An_unplugged_camera_stops_the_motors_whenever_it_happens_and_is_found_again(CameraFault fault)
    {
        for (int phaseMs = 0; phaseMs < 100; phaseMs += 9)
        {
            using var robot = new BoardFixture();
            robot.Chase();
            robot.Wait(phaseMs);
            robot.Board.Camera.Fault = fault;
            robot.AssertStops();
            Assert.Equal((ArmedBy.Nobody, StopReason.StaleCamera), (robot.ArmedBy, robot.Reason));

            robot.Board.Camera.Fault = CameraFault.None;
            robot.Until(() => robot.Records[^1][Field.HasFrame] == 1, 3000);
            robot.Chase();
        }
    }

    [Theory]
    [InlineData(CameraFault.NeverDone)]
    [InlineData(CameraFault.NeverIdle)]
    [InlineData(CameraFault.Filled)]
    [InlineData(CameraFault.Truncated)]
    internal void A_hung_camera_stops_the_motors_and_is_reset(CameraFault fault)
    {
        using var robot = new BoardFixture();
        robot.Chase();
        robot.Board.Camera.Fault = fault;
        robot.Until(() => !robot.Board.Standby, 300);
        robot.Wait(20);
        robot.Until(() => robot.Records[^1][Field.HasFrame] == 1, 3000);
        Assert.Equal(CameraFault.None, robot.Board.Camera.Fault);
    }

    [Fact]
    public void A_camera_that_never_gets_ready_is_reset_again()
    {
        using var robot = new BoardFixture(prepare: board => board.Camera.Fault = CameraFault.UnpluggedLow);
        robot.Board.Camera.Fault = CameraFault.NeverIdle;
        robot.Until(() => robot.Records[^1][Field.HasFrame] == 1, 3000);
    }

    [Fact]
    public void An_unknown_sensor_gives_no_frames_but_the_robot_still_answers_and_steers()
    {
        using var robot = new BoardFixture(prepare: board => board.Camera.SensorId = 0x88);
        robot.Drive();
        Assert.All(robot.Records, record => Assert.Equal(0, record[Field.HasFrame]));
    }

    [Fact]
    public void A_flat_battery_stops_the_motors_but_a_dip_does_not()
    {
        using var robot = new BoardFixture();
        robot.Chase();
        robot.Board.BatteryMillivolts = 6000;
        robot.Wait(90);
        robot.Board.BatteryMillivolts = 7400;
        robot.Wait(300, () => Assert.True(robot.Board.Standby));
        robot.Board.BatteryMillivolts = 6300;
        robot.AssertStops();
        Assert.Equal(StopReason.LowBattery, robot.Reason);
    }

    [Fact]
    public void An_overflowing_receiver_leaves_a_chase_unharmed()
    {
        using var robot = new BoardFixture();
        var random = new Random(1);
        byte[] noise = new byte[4096];
        robot.Chase();
        robot.Records.Clear();
        robot.Wait(2000, () =>
        {
            if (robot.Board.NowMs % 50 != 0) return;
            random.NextBytes(noise);
            robot.Board.Uart.Receive(noise);
        });
        Assert.True(robot.Board.Uart.DroppedBytes > 0);
        Assert.InRange(robot.Records.Count, 19, 21);
        Assert.All(robot.Records, record => Assert.Equal((int)StopReason.None, record[Field.StopReason]));

        robot.Wait(100);
        robot.Execute(PacketKind.Stop);
        robot.AssertStops(10);
    }

    [Fact]
    public void An_overflow_that_drowns_the_host_stops_the_motors()
    {
        using var robot = new BoardFixture();
        robot.Drive();
        robot.IsTethered = false;
        robot.Wait(300, () => robot.Board.Uart.Receive(new byte[4096]));
        robot.AssertStops(0);
        Assert.Equal(StopReason.LinkLost, robot.Reason);
    }

    private static void ThrowOnce(Board board)
    {
        board.Calling = null;
        throw new InvalidOperationException();
    }

    /// <summary>The fault must clear <see cref="Board.Calling"/>.</summary>
    private static void AtCall(BoardFixture robot, int call, Action<string> fault)
    {
        // Counting from a record makes the calls cover a whole tick, whatever the phase of the test.
        int records = robot.Records.Count;
        robot.Until(() => robot.Records.Count > records, 200);
        robot.Board.Calling = name =>
        {
            if (call-- == 0) fault(name);
        };
        robot.Until(() => robot.Board.Calling is null, 400);
    }
}
