using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Link.Services;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Serving;
using BioTrack.HostLink.Tests.Link;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Tests.Client;

public sealed class ClientTests : IDisposable
{
    private readonly FakeCable _cable = new();

    public void Dispose() => _cable.Dispose();

    [Fact]
    public async Task After_a_reboot_it_says_so_and_carries_on_with_the_robot_disarmed()
    {
        _cable.Ticks = false;
        using RobotClient robot = _cable.Connect();
        robot.Set(Setting.CoastMs, 900);
        robot.Arm();
        _cable.Reboot();
        _cable.Ticks = true;

        await Next<LinkNotice>(robot, notice => notice.Change == LinkChange.Restarted);
        Assert.Equal((int)StopReason.Boot, (await Next<TelemetryUpdate>(robot)).Values[Field.StopReason]);
        Assert.Equal(new RobotSettings().Values, robot.ReadSettings());
        Assert.Equal(2 * Packets.BootText.Length, robot.SkippedBytes);
    }

    [Fact]
    public async Task A_pulled_cable_gives_a_message_and_then_reconnection()
    {
        using RobotClient robot = _cable.Connect();
        _cable.IsPulled = true;
        Assert.Contains("COM9: the link was lost: the device is gone", (await Next<LinkNotice>(robot)).Message);
        _cable.IsPulled = false;
        Assert.Equal(LinkChange.Restored, (await Next<LinkNotice>(robot)).Change);
        robot.Set(Setting.CoastMs, 900);
        Assert.Equal(900, robot.ReadSettings()[Setting.CoastMs]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_pseudo_terminal_that_closed_is_not_opened_again(bool throughLink)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no pseudo-terminals.");
        using var terminal = new PseudoTerminal();
        using var folder = new TempFolder();
        string name = throughLink
            ? File.CreateSymbolicLink(folder["robot"], terminal.Address).FullName
            : terminal.Address;
        int openings = 0;
        using var robot = RobotClient.Connect(new PortAddress(name), () =>
        {
            openings++;
            return _cable;
        });

        _cable.IsPulled = true;
        Assert.Contains("is not opened again", (await Next<LinkNotice>(robot)).Message);
        _cable.IsPulled = false;
        await Task.Delay(TimeSpan.FromSeconds(1));
        Assert.Equal(1, openings);
    }

    [Fact]
    public async Task A_host_that_cannot_hear_the_robot_stops_its_heartbeats()
    {
        using RobotClient robot = _cable.Connect();
        int sent = 0;
        _cable.ToHost = _ => [];
        Assert.Contains("silent", (await Next<LinkNotice>(robot)).Message);
        _cable.ToRobot = bytes =>
        {
            sent++;
            return bytes;
        };
        await Task.Delay(5 * Session.HeartbeatMs);
        Assert.Equal(0, sent);
    }

    [Fact]
    public async Task Gaps_in_telemetry_are_counted()
    {
        _cable.Ticks = false;
        using RobotClient robot = _cable.Connect();
        _cable.ToHost = bytes => bytes is [_, _, _, (byte)PacketKind.Telemetry, _, 2 or 3, ..] ? [] : bytes;
        _cable.With(fixture => fixture.Tick(5, heartbeats: false));
        TelemetryUpdate afterGap = await Next<TelemetryUpdate>(robot, update => update.Missed > 0);
        Assert.Equal((2, 500), (afterGap.Missed, afterGap.Values[Field.TimeMs]));
    }

    [Fact]
    public void Many_threads_may_ask_while_only_one_reads_the_port()
    {
        using RobotClient robot = _cable.Connect();
        Parallel.For(Setting.LowerY, Setting.UpperV + 1, setting =>
        {
            for (int value = 0; value <= 50; value++) robot.Set(setting, value + setting);
        });
        Assert.Equal([51, 52, 53, 54, 55, 56], robot.ReadSettings()[Setting.LowerY..(Setting.UpperV + 1)]);
        Assert.Single(_cable.ReadingThreads);
    }

    [Fact]
    public void Settings_change_all_or_none()
    {
        using RobotClient robot = _cable.Connect();
        var refusal = Assert.Throws<LinkException>(() => robot.SetAll([(Setting.CoastMs, 900), (Setting.UseHap, 2)]));
        Assert.Contains("use.hap = 2", refusal.Message);
        Assert.Equal(new RobotSettings().Values, robot.ReadSettings());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Closing_stops_a_robot_only_if_this_host_armed_it(bool byButton)
    {
        _cable.Ticks = false;
        using (RobotClient robot = _cable.Connect())
        {
            if (byButton) _cable.With(fixture => fixture.Link.PressButton());
            else robot.Arm();
        }

        Assert.Equal(
            byButton ? StopReason.None : StopReason.Asked, _cable.With(fixture => fixture.Robot.Supervisor.Reason));
    }

    [Fact]
    public void Frames_arrive_whole_over_a_bad_line_and_never_overflow_the_ring()
    {
        using RobotClient robot = _cable.Connect();
        robot.BeginLockstep();
        (Damage down, Damage up) = (new Damage(0.0002, 1), new Damage(0.002, 2));
        (_cable.ToRobot, _cable.ToHost) = (bytes => down.To(bytes), bytes => up.To(bytes));
        var inputs = new SensorInputs { HasFrame = true, LeftCount = -5, BatteryMillivolts = 7000 };
        for (int step = 1; step <= 3; step++)
        {
            (inputs.TimeMs, inputs.Frame) = (100 * step, Packets.Bytes(inputs.Frame.Length, new Random(step)));
            int[] record = robot.Step(inputs);
            Assert.Equal(
                (100 * step, -5, 7000),
                (record[Field.TimeMs], record[Field.LeftCount], record[Field.BatteryMillivolts]));
            Assert.Equal(inputs.Frame, _cable.With(fixture => fixture.SensorInputs.Frame));
        }

        Assert.InRange(robot.Repeats, 20, 1000);
        Assert.Equal(0, _cable.With(fixture => fixture.OverflowedBytes));
    }

    [Fact]
    public void An_order_meant_for_lockstep_never_arms_a_robot_that_has_left_it()
    {
        using RobotClient robot = _cable.Connect();
        robot.BeginLockstep();
        _cable.Reboot();
        Thread.Sleep(4 * Session.HeartbeatMs);
        Assert.Contains("left lockstep", Assert.Throws<LinkException>(() => robot.Arm()).Message);
        Assert.Equal(StopReason.Boot, _cable.With(fixture => fixture.Robot.Supervisor.Reason));
    }

    [Theory]
    [InlineData(false, false, true)]
    [InlineData(true, true, true)]
    [InlineData(true, false, false)]
    public void A_snapshot_is_one_frame_unless_the_robot_chases_with_no_spare_buffer(
        bool chasing, bool spare, bool whole)
    {
        using RobotClient robot = _cable.Connect();
        _cable.With(fixture => fixture.Link.SpareFrame = spare ? new byte[fixture.SensorInputs.Frame.Length] : null);
        if (chasing) _cable.With(fixture => fixture.Link.PressButton());
        Snapshot snapshot = robot.TakeSnapshot(_ => _cable.With(fixture => fixture.Tick(heartbeats: false)));
        Assert.Equal((whole, whole), (snapshot.IsWhole, snapshot.Frame.Distinct().Count() == 1));
        Assert.Equal((byte)(snapshot.TimeMs / Robot.TickMs), snapshot.Frame[0]);
        Assert.Equal(chasing, _cable.With(fixture => fixture.Robot.Supervisor.Reason == StopReason.None));

        _cable.With(fixture => fixture.Tick(11, heartbeats: false));
        Assert.True(_cable.With(fixture => fixture.Link.TakesFrames));
    }

    [Fact]
    public void A_dead_camera_is_named()
    {
        _cable.With(fixture => fixture.CameraWorks = false);
        using RobotClient robot = _cable.Connect(answerLimitS: 1);
        Assert.Contains("camera gives no frames", Assert.Throws<LinkException>(() => robot.TakeSnapshot()).Message);
    }

    [Fact]
    public void A_robot_armed_by_its_button_runs_alone_and_keeps_its_last_30_seconds()
    {
        var run = new List<int[]>();
        _cable.With(fixture =>
        {
            fixture.Link.PressButton();
            for (int tick = 0; tick < 451; tick++)
            {
                if (tick == 450) fixture.Link.PressButton();
                fixture.Tick(heartbeats: false);
                run.Add([.. fixture.Robot.Telemetry.Values.Select((value, field) => History.Keeps(field) ? value : 0)]);
            }

            fixture.Tick(400, heartbeats: false);
        });
        using RobotClient robot = _cable.Connect();
        Assert.Equal((int)ArmedBy.Button, run[^2][Field.ArmedBy]);
        Assert.Equal(run[^300..], robot.ReadHistory());
    }

    [Fact]
    public void Advisors_of_several_pages_go_in_and_come_out_again()
    {
        var dea = new DeaEnsemble(new RobotSettings());
        var random = new Random(6);
        for (int loss = 0; loss < 100; loss++)
        {
            dea.Decide(random.Next(100), random.Next(100), random.Next(100));
            dea.Learn((Policy)random.Next(1, 5), random.NextSingle());
        }

        byte[] export = new byte[AdvisorFormat.MaxBytes];
        export = export[..dea.Export(export, 0)];
        Assert.True(export.Length > Payload.PageBytes);
        using RobotClient robot = _cable.Connect();
        robot.ImportAdvisors(export);
        Assert.Throws<LinkException>(() => robot.ImportAdvisors(export[..^1]));
        Assert.Equal(export, robot.ExportAdvisors());
    }

    internal static async Task<T> Next<T>(RobotClient robot, Func<T, bool>? wanted = null) where T : LinkUpdate
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        while (true)
            if (await robot.Updates.ReadAsync(timeout.Token) is T update && wanted?.Invoke(update) != false)
                return update;
    }
}
