using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;
using BioTrack.VirtualBoard.Parts;

namespace BioTrack.Sim.Tests.Simulator.VirtualBoard;

/// <summary>The camera's driver and the pace that it gives the loop.</summary>
public sealed class CameraTests
{
    public static TheoryData<int> Rates => [4, 5, 7, 10, 15];

    [Theory]
    [MemberData(nameof(Rates))]
    public void At_any_rate_and_with_jitter_each_tick_has_a_frame_and_its_true_age(int framesPerSecond)
    {
        using BoardFixture robot = Chasing(framesPerSecond);
        List<long> trueAges = [];
        robot.Board.Calling = name =>
        {
            if (name == "ReadValue") trueAges.Add(robot.Board.World.TimeMs - robot.Board.Camera.ExposedMs);
        };
        robot.Until(() => trueAges.Count > 0, 500);
        robot.Records.Clear();
        robot.Wait(4000, () => Assert.True(robot.Board.Standby, "It paused."));

        // The battery is read as a tick starts, and a record may still be on its way from the tick before.
        long startMs = robot.Board.NowMs - 4002;
        int[][] records = [.. robot.Records.Where(record => record[Field.TimeMs] >= startMs)];
        Assert.InRange(records.Length / 4.0 / Math.Min(framesPerSecond, 10), 0.8, 1.05);
        Assert.All(records, record => Assert.Equal(1, record[Field.HasFrame]));
        Assert.All(records.Zip(trueAges), tick => Assert.InRange(tick.First[Field.FrameAgeMs] - tick.Second, -12, 12));
    }

    [Theory]
    [InlineData(4, 700)]
    [InlineData(7, 400)]
    [InlineData(15, 300)]
    public void A_dead_camera_stops_the_motors_once_its_picture_is_late(int framesPerSecond, int withinMs)
    {
        foreach (CameraFault fault in (CameraFault[])[CameraFault.UnpluggedLow, CameraFault.NeverDone])
        {
            using BoardFixture robot = Chasing(framesPerSecond);
            robot.Board.Camera.Fault = fault;
            robot.Until(() => !robot.Board.Standby, withinMs);
        }
    }

    [Fact]
    public void Steering_by_hand_does_not_wait_for_a_slow_camera()
    {
        using var robot = new BoardFixture(prepare: board => board.Camera.CaptureMs = 230);
        robot.Drive();
        robot.Records.Clear();
        robot.Wait(1000);
        Assert.InRange(robot.Records.Count, 9, 11);
    }

    [Theory]
    [InlineData("00")]
    [InlineData("FF")]
    [InlineData("7B80")]
    [InlineData("C3175AE2")]
    public void A_picture_filled_with_any_pattern_is_refused(string filler)
    {
        using var robot = new BoardFixture();
        robot.Chase();
        (robot.Board.Camera.Fault, robot.Board.Camera.Filler) = (CameraFault.Filled, Convert.FromHexString(filler));
        robot.Until(() => !robot.Board.Standby, 350);
    }

    [Fact]
    public void A_sensor_that_repeats_a_real_picture_stops_the_motors_until_it_has_been_reset()
    {
        using var robot = new BoardFixture();
        robot.Chase();
        robot.Wait(200);
        robot.Board.Camera.Fault = CameraFault.Repeating;
        robot.Until(() => !robot.Board.Standby, 400);
        robot.Until(() => robot.Board.Standby || robot.Board.Camera.Fault == CameraFault.None, 1000);
        Assert.False(robot.Board.Standby);
    }

    [Fact]
    public void The_same_picture_on_a_robot_at_rest_is_no_fault()
    {
        using var robot = new BoardFixture();
        robot.Board.Camera.Fault = CameraFault.Repeating;
        robot.Records.Clear();
        robot.Wait(1500);
        Assert.All(robot.Records, record => Assert.Equal(1, record[Field.HasFrame]));
    }

    [Theory]
    [InlineData(false, false, 0, 0)]
    [InlineData(true, false, 1, 1)]
    [InlineData(false, true, 0, 1)]
    [InlineData(true, true, 1, 0)]
    public void Flip_and_mirror_set_any_mounting_upright(bool upsideDown, bool mirrored, int flip, int mirror)
    {
        using var robot = new BoardFixture(
            prepare: board => (board.Camera.IsUpsideDown, board.Camera.IsMirrored) = (upsideDown, mirrored));
        robot.Board.WorldWaits = true;
        byte[] truth = new byte[FrameFormat.Bytes];
        new Simulation(ScenarioFile.Load("open"), 1).TakeFrame(truth);
        robot.Connect();
        Assert.Equal(flip + mirror > 0, MeanDifference(truth, Snapshot(robot)) > 10);
        robot.Set(Setting.CameraFlip, flip);
        robot.Set(Setting.CameraMirror, mirror);
        robot.Wait(1500);
        Assert.InRange(MeanDifference(truth, Snapshot(robot)), 0, 5);
    }

    [Theory]
    [InlineData(0x82)]
    [InlineData(0x86)]
    public void The_lock_waits_for_the_sensor_to_settle_outlasts_its_reset_and_can_be_lifted(byte sensorId)
    {
        using var robot = new BoardFixture(prepare: board => board.Camera.SensorId = sensorId);
        CameraModule camera = robot.Board.Camera;
        robot.Connect();
        robot.Set(Setting.LockExposure, 1);
        Assert.InRange(robot.Until(() => camera.IsLocked, 2000), 1000, 2000);

        // A dip in its supply makes it forget everything.
        camera.PowerOff();
        Assert.InRange(robot.Until(() => camera.IsLocked, 4000), 2000, 4000);
        robot.Set(Setting.LockExposure, 0);
        robot.Wait(600);
        Assert.False(camera.IsLocked);
        Assert.All(robot.Records[^5..], record => Assert.Equal(1, record[Field.HasFrame]));
    }

    private static BoardFixture Chasing(int framesPerSecond)
    {
        var robot = new BoardFixture(ScenarioFile.Load("open").With(
            [("camera.fps", $"{framesPerSecond}"), ("camera.jitter_ms", $"{200 / framesPerSecond}")], "the test"));
        robot.Wait(2000);
        robot.Chase();
        return robot;
    }

    private static byte[] Snapshot(BoardFixture robot)
    {
        robot.Execute(PacketKind.Snapshot);
        robot.Wait(300);
        return [.. Enumerable.Range(0, FrameFormat.Height)
            .SelectMany(row => robot.Execute(PacketKind.ReadPage, Payload.FrameBlock, (byte)row)[4..])];
    }

    private static double MeanDifference(byte[] one, byte[] other) =>
        one.Zip(other).Average(pair => Math.Abs(pair.First - pair.Second));
}
