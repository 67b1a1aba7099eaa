using System.Text.Json;
using BioTrack.Cli.Commands.Firmware;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.HostLink.Bringup;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Serving;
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
            ["link ok", "camera ok", "tick ok", "battery ok", "wheels skipped"],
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
        Assert.InRange(streamMs, 1, 80);
        Assert.InRange(RestingTick.PredictMs(settings, frames[..2]) / streamMs, 0.9, 1.1);
    }

    [Fact]
    public void An_armed_robot_is_left_alone()
    {
        using var robot = new ServedRobot("--arm");
        robot.Run("doctor").AssertRefused("the robot is armed");
    }

    [Fact]
    public void Crossed_wires_a_dead_band_and_a_battery_reading_are_mended_and_no_other_setting_changes()
    {
        Board board = NewBoard(deadBand: 0.1f);
        board.Wiring = new Wiring(LeftMotor: -1, LeftEncoder: -1, RightEncoder: -1, BatteryGain: 0.925);
        (_, int[] settings) = Examine(board);

        int[] expected = new RobotSettings().Values;
        expected[Setting.LeftMotorReversed] = 1;
        expected[Setting.LeftEncoderReversed] = expected[Setting.RightEncoderReversed] = 1;
        Assert.InRange(expected[Setting.DeadBandPermille] = settings[Setting.DeadBandPermille], 90, 120);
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
            Examine(board, withVolts: false).Findings[2..].Select(finding => (finding.Check, finding.Verdict)));
    }

    [Fact]
    public void The_question_is_put_until_it_is_answered()
    {
        using var answers = new StringReader("\n?\n Back\n");
        Assert.Equal(ObservedMotion.Backwards, DoctorCommand.Ask(Side.Left, answers, TextWriter.Null, default));
        Assert.Throws<InputException>(() => DoctorCommand.Ask(Side.Left, TextReader.Null, TextWriter.Null, default));
    }

    private static Board NewBoard(float deadBand = 0.15f)
    {
        Scenario open = ScenarioFile.Load("open");
        return new Board(new Simulation(open with { Robot = open.Robot with { DeadBand = deadBand } }, 1));
    }

    private static (Finding[] Findings, int[] Settings) Examine(Board board, bool withVolts = true)
    {
        using var port = new LoopbackPort("127.0.0.1:0");
        using var ending = new CancellationTokenSource();
        Task running = Task.Factory.StartNew(
            () => new VirtualRobot(board).Run(port, ending.Token), TaskCreationOptions.LongRunning);
        try
        {
            // The person's part: each wheel is judged by what reached its motor.
            (int Left, int Right) strongest = default;
            board.Calling = _ =>
            {
                if (Math.Abs(board.Duties.Left) + Math.Abs(board.Duties.Right) > 300) strongest = board.Duties;
            };
            ObservedMotion Watch(Side side)
            {
                (int duty, strongest) = (side == Side.Left ? strongest.Left : strongest.Right, default);
                return duty > 0 ? ObservedMotion.Forwards
                    : duty < 0 ? ObservedMotion.Backwards
                    : ObservedMotion.Nothing;
            }

            using RobotClient robot = RobotClient.Connect(new PortAddress(port.Address));
            var doctor = new Doctor(robot, (_, _) => 20, default)
            {
                Observer = Watch,
                BatteryVolts = withVolts ? 7.4 : null,
            };
            return ([.. doctor.Examine()], robot.ReadSettings());
        }
        finally
        {
            ending.Cancel();
            running.Wait();
        }
    }
}
