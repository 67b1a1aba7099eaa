using System.Text.Json;
using BioTrack.Cli.Commands.Firmware;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Esp32;
using BioTrack.Esp32.Link;
using BioTrack.Esp32.Storage;
using BioTrack.Files;
using BioTrack.HostLink.Bringup;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Serving;
using BioTrack.HostLink.Settings;
using BioTrack.HostLink.Transports;
using BioTrack.Profiler.Budget;
using BioTrack.Sim.Tests.Cli.Robots;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;
using BioTrack.VirtualBoard;
using BioTrack.VirtualBoard.Parts;

namespace BioTrack.Sim.Tests.Simulator.VirtualBoard;

public sealed class DoctorTests
{
    [Fact]
    public void A_sound_robot_passes_with_its_tick_beside_the_predicted_one()
    {
        using var robot = new ServedRobot("open");
        JsonElement[] rows = [.. robot.Run("doctor", "--json").Json.GetProperty("rows").EnumerateArray()];
        Assert.Equal(
            ["link ok", "camera ok", "tick ok", "battery ok", "wheels skipped", "heap ok"],
            rows.Select(row => $"{row.GetProperty("check")} {row.GetProperty("verdict")}"));
        Assert.Matches(@"takes 25\.\d ms, against \d+\.\d ms predicted", rows[2].GetProperty("detail").GetString());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Two_snapshots_predict_what_a_stream_of_frames_costs(int seed)
    {
        var world = new Simulation(ScenarioFile.Load("occlusion"), seed);
        byte[][] frames = [.. Enumerable.Range(0, 40).Select(_ => new byte[FrameFormat.Bytes])];
        Assert.All(frames, frame => Assert.True(world.TakeFrame(frame)));
        int[] settings = new RobotSettings().Values;
        double streamMs = RestingTick.PredictMs(settings, frames);
        Assert.InRange(streamMs, 1, Robot.TickMs);
        Assert.InRange(RestingTick.PredictMs(settings, frames[..2]) / streamMs, 0.9, 1.1);
    }

    [Fact]
    public void An_armed_robot_is_left_alone()
    {
        using var robot = new ServedRobot("--arm");
        robot.Run("doctor").AssertRefused("the robot is armed");
    }

    [Fact]
    public void Crossed_wires_a_dead_band_and_a_battery_reading_are_corrected_and_no_other_setting_changes()
    {
        Board board = NewBoard(deadBand: 0.1f);
        board.Wiring = new Wiring(LeftMotor: -1, LeftEncoder: -1, RightEncoder: -1, BatteryGain: 0.925);
        (_, int[] settings) = Examine(board);

        int[] expected = new RobotSettings().Values;
        expected[Setting.LeftMotorReversed] = 1;
        expected[Setting.LeftEncoderReversed] = expected[Setting.RightEncoderReversed] = 1;
        Assert.InRange(expected[Setting.DeadBandPermille] = settings[Setting.DeadBandPermille], 90, 120);
        Assert.InRange(expected[Setting.FullSpeedMmps] = settings[Setting.FullSpeedMmps], 480, 530);
        Assert.InRange(expected[Setting.MotorLagMs] = settings[Setting.MotorLagMs], 65, 95);
        Assert.InRange(expected[Setting.BatteryTrimPermille] = settings[Setting.BatteryTrimPermille], 1078, 1084);
        Assert.Equal(expected, settings);
    }

    [Fact]
    public void A_loose_camera_a_loose_motor_and_swapped_encoders_are_each_named()
    {
        Board board = NewBoard();
        board.Camera.Fault = CameraFault.UnpluggedHigh;
        board.Wiring = new Wiring(RightMotor: 0) { EncodersSwapped = true };
        Finding[] failed = [.. Examine(board).Findings.Where(finding => finding.Verdict == Verdict.Failed)];
        Assert.Equal(["camera", "left encoder", "right motor"], failed.Select(finding => finding.Check));
        Assert.Contains("Exchange the encoders", failed[1].Detail);
    }

    [Theory]
    [InlineData(160, false)]
    [InlineData(180, true)]
    public void A_tick_that_would_let_the_heartbeat_lapse_fails(int tickMs, bool fails)
    {
        int[] record = new int[Field.Count];
        (record[Field.LastTickMs], record[Field.SeeTime]) = (tickMs, 1000);
        Finding finding = Doctor.Tick([record], predictedMs: 20);
        Assert.Equal(fails ? Verdict.Failed : Verdict.Ok, finding.Verdict);
        Assert.Contains("speed 0.20", finding.Detail);
    }

    [Fact]
    public void A_board_with_no_battery_fails_and_runs_no_motor()
    {
        Board board = NewBoard();
        board.BatteryMillivolts = 0;
        Assert.Equal(
            [("tick", Verdict.Ok), ("battery", Verdict.Failed), ("wheels", Verdict.Skipped)],
            Examine(board, withVolts: false).Findings[2..5].Select(finding => (finding.Check, finding.Verdict)));
    }

    [Theory]
    [InlineData(0, 0, Verdict.Skipped)]
    [InlineData(4000, 0, Verdict.Failed)]
    [InlineData(9000, 0, Verdict.Ok)]
    [InlineData(9000, (int)FaultKind.OutOfMemory, Verdict.Failed)]
    internal void A_heap_that_is_nearly_full_or_has_run_out_fails(int freeBytes, int fault, Verdict verdict)
    {
        int[] record = new int[Field.Count];
        (record[Field.FreeHeapBytes], record[Field.Fault]) = (freeBytes, fault);
        Assert.Equal(verdict, Doctor.Heap(record).Verdict);
    }

    [Fact]
    public void A_camera_that_repeats_one_picture_fails()
    {
        Board board = NewBoard();
        board.Calling = name =>
        {
            if (name == "See" && board.Camera.ExposedMs > 0) board.Camera.Fault = CameraFault.Repeating;
        };
        Assert.Contains("frozen", Examine(board, withBuilder: false).Findings[1].Detail);
    }

    [Theory]
    [InlineData(45, 0.8f, 0.08f)]
    [InlineData(140, 0.5f, 0.24f)]
    public void A_step_gives_the_wheels_speed_and_lag(int lagMs, float speedMps, float deadBand)
    {
        Scenario open = ScenarioFile.Load("open");
        RobotSpec spec = open.Robot with { MotorLagMs = lagMs, TopSpeedMps = speedMps, DeadBand = deadBand };
        using var robot = new BoardFixture(open with { Robot = spec });
        robot.Board.World.Robot.Pose = default;
        robot.Records.Clear();
        robot.Drive(-300);
        robot.Wait(1500);
        var fit = MotorModelFit.From([.. robot.Records], Side.Right, (int)(1000 * deadBand));
        Assert.Equal(speedMps, fit.FullSpeedCps / 5000, tolerance: 0.01);
        Assert.InRange(fit.LagMs, lagMs - 5, lagMs + 5);
    }

    [Fact]
    public void A_turn_never_shows_the_wrong_way_in_any_room_and_mostly_shows_the_right_one()
    {
        int[] directions = [.. Enumerable.Range(1, 30).Select(seed =>
        {
            var world = new Simulation(ScenarioFile.Load("home"), seed);
            byte[] before = new byte[FrameFormat.Bytes], after = new byte[FrameFormat.Bytes];
            world.TakeFrame(before);
            world.Robot.Pose = world.Robot.Pose with { Heading = world.Robot.Pose.Heading + 0.25f };
            world.TakeFrame(after);
            return PictureShift.Direction(before, after);
        })];
        Assert.DoesNotContain(-1, directions);
        Assert.InRange(directions.Sum(), 24, 30);
    }

    [Fact]
    public void The_guided_bring_up_takes_a_miswired_robot_with_an_upside_down_camera_to_a_capture()
    {
        Board board = NewBoard(deadBand: 0.05f);
        (board.Wiring, board.Camera.IsUpsideDown) = (new Wiring(RightMotor: -1), true);
        (Finding[] findings, int[] settings) = Examine(board, isGuided: true);
        Assert.All(findings, finding => Assert.True(finding.Verdict <= Verdict.Mended, $"{finding}"));
        Assert.Equal(["orientation", "calibration", "test chase"], findings[^3..].Select(finding => finding.Check));
        Assert.Equal((1, 1), (settings[Setting.CameraFlip], settings[Setting.CameraMirror]));
        Assert.InRange(settings[Setting.HorizonRow], 47, 49);
        Assert.True(board.Camera.IsLocked);
        Assert.InRange(board.World.Sight.RangeM, 0, 0.6);

        var stored = new Robot(new RobotSettings());
        board.Execute(() => new Store(new RomChecksum()).Load(stored));
        int[] saved = stored.Settings.Values;
        saved[Setting.LinkTimeoutMs] = settings[Setting.LinkTimeoutMs];
        Assert.Equal(settings, saved);
    }

    [Theory]
    [InlineData(Mode.Idle, ArmedBy.Nobody, "a wheel is blocked")]
    [InlineData(Mode.Pursue, ArmedBy.Host, "did not reach it")]
    [InlineData(Mode.Search, ArmedBy.Host, "wrong size or place")]
    internal void A_test_chase_without_a_capture_says_why(Mode mode, ArmedBy armedBy, string cause)
    {
        int[] record = new int[Field.Count];
        (record[Field.Mode], record[Field.ArmedBy]) = ((int)mode, (int)armedBy);
        (record[Field.StopReason], record[Field.Rejection]) = ((int)StopReason.Stall, (int)Rejection.Shape);
        Finding finding = TestChase.Judge([record]);
        Assert.Equal(Verdict.Failed, finding.Verdict);
        Assert.Contains(cause, finding.Detail);
    }

    [Fact]
    public void Each_question_is_put_until_it_is_answered_and_enter_takes_what_is_offered()
    {
        using var answers = new StringReader("\n?\n Back\nx\nS\n1,2\n198,258,180,120\n\nfar\n400\n\n\n\n");
        var builder = new ConsoleBuilder(answers, TextWriter.Null, "unused.png", default);
        Assert.Equal(ObservedMotion.Backwards, builder.WatchWheel(Side.Left));
        Assert.False(builder.Prepare("Lift it."));
        Assert.Equal(
            new MarkedTarget(new TargetPlacement(new Region(33, 43, 30, 20), 400, 80, 60), new Region(39, 47, 18, 12)),
            builder.MarkTarget(new RobotSettings().Values));
        Assert.Throws<InputException>(() => builder.WatchWheel(Side.Left));
    }

    private static Board NewBoard(float deadBand = 0.15f)
    {
        Scenario open = ScenarioFile.Load("open");
        return new Board(new Simulation(open with { Robot = open.Robot with { DeadBand = deadBand } }, 1));
    }

    private static (Finding[] Findings, int[] Settings) Examine(
        Board board, bool withVolts = true, bool withBuilder = true, bool isGuided = false)
    {
        const int TimeScale = 3, PatientLinkMs = 5000;
        SimulatedBuilder? builder = withBuilder ? new SimulatedBuilder(board) : null;
        using var port = new LoopbackPort("127.0.0.1:0");
        using var ending = new CancellationTokenSource();
        Task running = Task.Factory.StartNew(
            () => new VirtualRobot(board) { TimeScale = TimeScale }.Run(port, ending.Token),
            TaskCreationOptions.LongRunning);
        try
        {
            using RobotClient robot = RobotClient.Connect(new PortAddress(port.Address));
            int usualLinkMs = robot.ReadSettings()[Setting.LinkTimeoutMs];
            robot.Set(Setting.LinkTimeoutMs, PatientLinkMs);
            var doctor = new Doctor(robot, (_, _) => 20, default)
            {
                Builder = builder,
                BatteryVolts = withVolts ? 7.4 : null,
                IsGuided = isGuided,
                Saves = isGuided,
            };
            Finding[] findings = [.. doctor.Examine()];
            robot.Set(Setting.LinkTimeoutMs, usualLinkMs);
            return (findings, robot.ReadSettings());
        }
        finally
        {
            ending.Cancel();
            running.Wait();
        }
    }
}
