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
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Tests.Link;

public sealed class ClientTests : IDisposable
{
    private readonly Lead _lead = new();

    public void Dispose() => _lead.Dispose();

    [Fact]
    public async Task After_a_reboot_it_says_so_and_carries_on_with_the_robot_disarmed()
    {
        _lead.Ticks = false;
        using RobotClient robot = _lead.Connect();
        robot.Set(Setting.CoastMs, 900);
        robot.Arm();
        _lead.Reboot();
        _lead.Ticks = true;

        await Next<LinkNotice>(robot, notice => notice.Change == LinkChange.Restarted);
        Assert.Equal((int)StopReason.Boot, (await Next<TelemetryUpdate>(robot)).Values[Field.StopReason]);
        Assert.Equal(new RobotSettings().Values, robot.ReadSettings());
        Assert.Equal(2 * Packets.BootText.Length, robot.SkippedBytes);
    }

    [Fact]
    public async Task A_pulled_lead_gives_a_message_and_then_reconnection()
    {
        using RobotClient robot = _lead.Connect();
        _lead.IsPulled = true;
        Assert.Contains("COM9: the link was lost: the device is gone", (await Next<LinkNotice>(robot)).Message);
        _lead.IsPulled = false;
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
            return _lead;
        });

        _lead.IsPulled = true;
        Assert.Contains("is not opened again", (await Next<LinkNotice>(robot)).Message);
        _lead.IsPulled = false;
        await Task.Delay(TimeSpan.FromSeconds(1));
        Assert.Equal(1, openings);
    }

    [Fact]
    public async Task A_host_that_cannot_hear_the_robot_stops_its_heartbeats()
    {
        using RobotClient robot = _lead.Connect();
        int sent = 0;
        _lead.ToHost = _ => [];
        Assert.Contains("silent", (await Next<LinkNotice>(robot)).Message);
        _lead.ToRobot = bytes =>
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
        _lead.Ticks = false;
        using RobotClient robot = _lead.Connect();
        _lead.ToHost = bytes => bytes is [_, _, _, (byte)PacketKind.Telemetry, _, 2 or 3, ..] ? [] : bytes;
        _lead.With(bench => bench.Tick(5, heartbeats: false));
        TelemetryUpdate afterGap = await Next<TelemetryUpdate>(robot, update => update.Missed > 0);
        Assert.Equal((2, 500), (afterGap.Missed, afterGap.Values[Field.TimeMs]));
    }

    [Fact]
    public void Many_threads_may_ask_while_only_one_reads_the_port()
    {
        using RobotClient robot = _lead.Connect();
        Parallel.For(Setting.LowerY, Setting.UpperV + 1, setting =>
        {
            for (int value = 0; value <= 50; value++) robot.Set(setting, value + setting);
        });
        Assert.Equal([51, 52, 53, 54, 55, 56], robot.ReadSettings()[Setting.LowerY..(Setting.UpperV + 1)]);
        Assert.Single(_lead.ReadingThreads);
    }

    [Fact]
    public void Settings_change_all_or_none()
    {
        using RobotClient robot = _lead.Connect();
        var refusal = Assert.Throws<LinkException>(() => robot.SetAll([(Setting.CoastMs, 900), (Setting.UseHap, 2)]));
        Assert.Contains("use.hap = 2", refusal.Message);
        Assert.Equal(new RobotSettings().Values, robot.ReadSettings());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Closing_stops_a_robot_only_if_this_host_armed_it(bool byButton)
    {
        _lead.Ticks = false;
        using (RobotClient robot = _lead.Connect())
        {
            if (byButton) _lead.With(bench => bench.Link.PressButton());
            else robot.Arm();
        }

        Assert.Equal(byButton ? StopReason.None : StopReason.Asked, _lead.With(bench => bench.Robot.Supervisor.Reason));
    }

    [Fact]
    public void Frames_arrive_whole_over_a_bad_line_and_never_overflow_the_ring()
    {
        using RobotClient robot = _lead.Connect();
        robot.BeginLockstep();
        (Damage down, Damage up) = (new Damage(0.0002, 1), new Damage(0.002, 2));
        (_lead.ToRobot, _lead.ToHost) = (bytes => down.To(bytes), bytes => up.To(bytes));
        var senses = new SensorInputs { HasFrame = true, LeftCount = -5, BatteryMillivolts = 7000 };
        for (int step = 1; step <= 3; step++)
        {
            (senses.TimeMs, senses.Frame) = (100 * step, Packets.Bytes(senses.Frame.Length, new Random(step)));
            int[] record = robot.Step(senses);
            Assert.Equal(
                (100 * step, -5, 7000),
                (record[Field.TimeMs], record[Field.LeftCount], record[Field.BatteryMillivolts]));
            Assert.Equal(senses.Frame, _lead.With(bench => bench.SensorInputs.Frame));
        }

        Assert.InRange(robot.Repeats, 20, 1000);
        Assert.Equal(0, _lead.With(bench => bench.OverflowedBytes));
    }

    [Fact]
    public void An_order_meant_for_lockstep_never_arms_a_robot_that_has_left_it()
    {
        using RobotClient robot = _lead.Connect();
        robot.BeginLockstep();
        _lead.Reboot();
        Thread.Sleep(4 * Session.HeartbeatMs);
        Assert.Contains("left lockstep", Assert.Throws<LinkException>(() => robot.Arm()).Message);
        Assert.Equal(StopReason.Boot, _lead.With(bench => bench.Robot.Supervisor.Reason));
    }

    [Theory]
    [InlineData(false, false, true)]
    [InlineData(true, true, true)]
    [InlineData(true, false, false)]
    public void A_snapshot_is_one_frame_unless_the_robot_chases_with_no_spare_buffer(bool chasing, bool spare, bool whole)
    {
        using RobotClient robot = _lead.Connect();
        _lead.With(bench => bench.Link.SpareFrame = spare ? new byte[bench.SensorInputs.Frame.Length] : null);
        if (chasing) _lead.With(bench => bench.Link.PressButton());
        Snapshot snapshot = robot.TakeSnapshot(_ => _lead.With(bench => bench.Tick(heartbeats: false)));
        Assert.Equal((whole, whole), (snapshot.IsWhole, snapshot.Frame.Distinct().Count() == 1));
        Assert.Equal((byte)(snapshot.TimeMs / Robot.TickMs), snapshot.Frame[0]);
        Assert.Equal(chasing, _lead.With(bench => bench.Robot.Supervisor.Reason == StopReason.None));

        _lead.With(bench => bench.Tick(11, heartbeats: false));
        Assert.True(_lead.With(bench => bench.Link.TakesFrames));
    }

    [Fact]
    public void A_dead_camera_is_named()
    {
        _lead.With(bench => bench.CameraWorks = false);
        using RobotClient robot = _lead.Connect(answerLimitS: 1);
        Assert.Contains("camera gives no frames", Assert.Throws<LinkException>(() => robot.TakeSnapshot()).Message);
    }

    [Fact]
    public void A_robot_armed_by_its_button_runs_alone_and_keeps_its_last_30_seconds()
    {
        var run = new List<int[]>();
        _lead.With(bench =>
        {
            bench.Link.PressButton();
            for (int tick = 0; tick < 451; tick++)
            {
                if (tick == 450) bench.Link.PressButton();
                bench.Tick(heartbeats: false);
                run.Add([.. bench.Robot.Telemetry.Values.Select((value, field) => History.Keeps(field) ? value : 0)]);
            }

            bench.Tick(400, heartbeats: false);
        });
        using RobotClient robot = _lead.Connect();
        Assert.Equal((int)ArmedBy.Button, run[^2][Field.ArmedBy]);
        Assert.Equal(run[^300..], robot.ReadHistory());
    }

    [Fact]
    public void Advisors_of_several_pages_go_in_and_come_out_again()
    {
        var council = new DeaEnsemble(new LearningOptions());
        var random = new Random(6);
        for (int loss = 0; loss < 100; loss++)
        {
            council.Decide(random.Next(100), random.Next(100));
            council.Learn(random.Next(3) == 0);
        }

        byte[] export = new byte[council.MaxExportBytes];
        export = export[..council.Export(export, 0)];
        Assert.True(export.Length > Payload.PageBytes);
        using RobotClient robot = _lead.Connect();
        robot.ImportAdvisors(export);
        Assert.Throws<LinkException>(() => robot.ImportAdvisors(export[..^1]));
        Assert.Equal(export, robot.ExportAdvisors());
    }

    internal static async Task<T> Next<T>(RobotClient robot, Func<T, bool>? wanted = null) where T : LinkUpdate
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        while (true)
            if (await robot.Updates.ReadAsync(patience.Token) is T update && wanted?.Invoke(update) != false)
                return update;
    }
}
