using System.Diagnostics;
using System.Text.Json;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Recording;
using BioTrack.HostLink.Transports;

namespace BioTrack.Sim.Tests.Cli.Logs;

public sealed class RecordTests : IDisposable
{
    private const int FastTickMs = 10;

    private readonly TempFolder _folder = new();

    private string Log => _folder["chase.mcap"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_recorded_chase_opens_elsewhere_and_replays_from_its_measurements()
    {
        using var robot = new TetheredRobot(FastTickMs);
        using var record = new Running("record", "--port", robot.Address, "--out", Log, "--arm", "--snapshots", "0.1");
        record.AwaitMessage("Recording");
        robot.AwaitTicks(100);
        Tools.AwaitLogged<TickEntry>(Log, tick => tick.Values[Field.Mode] != (int)Mode.Idle, count: 100);
        Tools.AwaitLogged<SnapshotEntry>(Log, _ => true);

        Assert.Equal(0, record.Interrupt().ExitCode);

        Assert.Equal(StopReason.Asked, robot.Robot.Supervisor.Reason);
        JsonElement replay = CommandRun.Of("replay", Log, "--json").Json;
        Assert.Equal(
            ("measurements", 0), (replay.GetProperty("from").GetString(), replay.GetProperty("mismatches").GetInt32()));
        Assert.InRange(replay.GetProperty("ticks").GetInt32(), 100, int.MaxValue);
        JsonElement found = Tools.ReadIndependently(Log);
        Assert.All(["/settings", "/advisors", "/events", "/snapshot"], topic => Assert.NotEqual(0, found.Count(topic)));
        Assert.Equal(LogHeader.OwnVersion,
            found.GetProperty("metadata").GetProperty("biotrack").GetProperty("firmware").GetString());
    }

    [Fact]
    public async Task Settings_changed_in_mid_chase_are_logged_at_the_very_tick()
    {
        using var robot = new TetheredRobot(FastTickMs);
        using (var client = RobotClient.Connect(new PortAddress(robot.Address)))
        using (var log = LogWriter.Create(Log, new LogHeader("record", "", "")))
        using (var end = new CancellationTokenSource())
        {
            var recorder = new Recorder(client, log);
            Task recording = Task.Factory.StartNew(() => recorder.Run(end.Token), TaskCreationOptions.LongRunning);
            client.Arm();
            for (int change = 0; change < 30; change++)
            {
                client.Set(Setting.TurnLimitDegps, 20 + change);
                robot.AwaitTicks(1);
            }

            await end.CancelAsync();
            await recording;
        }

        Assert.Equal(0, CommandRun.Of("replay", Log, "--json").Json.GetProperty("mismatches").GetInt32());
        Assert.NotEqual(
            0,
            CommandRun.Of("replay", Log, "--set", "drive.turn_limit_degps=120", "--json").Json
                .GetProperty("mismatches").GetInt32());
    }

    [Fact]
    public void A_killed_recorder_loses_at_most_a_second_and_repair_makes_its_log_whole()
    {
        using var robot = new TetheredRobot(inArena: false);
        using Process record = Tools.StartBiotrack(_folder.Root, "record", "--port", robot.Address, "--out", Log);
        Assert.StartsWith("Recording", record.StandardError.ReadLine());
        robot.AwaitTicks(25);

        int killedAtMs = robot[Field.TimeMs];
        record.Kill();
        record.WaitForExit();

        Assert.Contains("biotrack repair", CommandRun.Of("export", Log).Error);
        Assert.False(
            CommandRun.Of("repair", Log, "--out", _folder["whole.mcap"], "--json").Json
                .GetProperty("was_whole").GetBoolean());
        JsonElement ticks =
            Tools.ReadIndependently(_folder["whole.mcap"]).GetProperty("topics").GetProperty("/telemetry");
        Assert.InRange(killedAtMs - ticks.GetProperty("last").GetProperty("time_ms").GetInt32(), -1000, 1000);
    }

    [Fact]
    public void An_unplugged_cable_gives_a_message_a_whole_log_and_a_reconnection()
    {
        using var robot = new TetheredRobot(FastTickMs, inArena: false);
        using var record = new Running("record", "--port", robot.Address, "--out", Log);
        record.AwaitMessage("Recording");
        robot.AwaitTicks(5);

        int pulledAtMs = robot[Field.TimeMs] - Robot.TickMs;
        robot.Unplugged = true;
        record.AwaitMessage("the link was lost");
        Tools.AwaitLogged<TickEntry>(Log, tick => tick.Values[Field.TimeMs] == pulledAtMs);
        robot.Unplugged = false;
        record.AwaitMessage("the link is back");

        Assert.Contains("never arrived", record.Interrupt().Output);
        List<TickEntry> ticks = Tools.Entries<TickEntry>(Log);
        Assert.Single(ticks.Zip(ticks.Skip(1)), pair => pair.Second.Number != pair.First.Number + 1);
        Assert.Equal(
            (ticks[^1].Number - ticks[0].Number) * Robot.TickMs * LogEntry.NsPerMs, ticks[^1].TimeNs - ticks[0].TimeNs);
        Assert.Equal(ticks.Count, Tools.ReadIndependently(Log).Count("/telemetry"));
    }

    [Fact]
    public void A_port_that_vanishes_for_good_still_ends_in_a_whole_log()
    {
        using var robot = new TetheredRobot(FastTickMs, inArena: false);
        var address = new PortAddress(robot.Address);
        var adapter = new Adapter(address.Open());
        using (var client = RobotClient.Connect(
            address, () => adapter.Pulled ? throw new LinkException("No such port.") : adapter))
        using (var log = LogWriter.Create(Log, new LogHeader("record", "", "")))
        using (var end = new CancellationTokenSource(TimeSpan.FromMinutes(1)))
        {
            var recorder = new Recorder(client, log);
            recorder.Recorded += _ => adapter.Pulled |= recorder.Ticks == 20;
            recorder.Noticed += _ => end.Cancel();
            recorder.Run(end.Token);
        }

        JsonElement found = Tools.ReadIndependently(Log);
        Assert.InRange(found.Count("/telemetry"), 20, int.MaxValue);
        Assert.Contains("the link was lost", Tools.Entries<EventEntry>(Log)[^1].Text);
    }

    [Fact]
    public void After_a_reboot_the_log_goes_on_in_order_with_the_settings_that_now_hold()
    {
        const string name = "pursue.lead_percent";
        using var robot = new TetheredRobot(inArena: false);
        robot.Robot.Settings.TrySet(Setting.LeadPercent, 11);
        using var record = new Running("record", "--port", robot.Address, "--out", Log);
        record.AwaitMessage("Recording");
        robot.AwaitTicks(3);

        robot.Reboot();
        record.AwaitMessage("restarted");
        Tools.AwaitLogged<SettingsEntry>(Log, _ => true, count: 2);
        record.Interrupt();

        Assert.Equal([11, new RobotSettings().Values[Setting.LeadPercent]],
            Tools.Entries<SettingsEntry>(Log).Select(entry => entry.Values[name]));
        List<TickEntry> ticks = Tools.Entries<TickEntry>(Log);
        Assert.All(ticks.Zip(ticks.Skip(1)), pair => Assert.True(pair.Second.TimeNs > pair.First.TimeNs));
        Assert.Equal(2, ticks.Count(tick => tick.Number == 0));
    }

    [Fact]
    public void A_robot_armed_by_its_button_runs_on_and_is_replayed_only_from_an_arming()
    {
        using var robot = new TetheredRobot(FastTickMs);
        robot.PressButton();
        robot.AwaitTicks(2);

        Assert.Equal(0, CommandRun.Of("record", "--port", robot.Address, "--out", Log, "--seconds", "0.5").ExitCode);

        Assert.Equal(ArmedBy.Button, robot.Robot.Supervisor.ArmedBy);
        CommandRun replay = CommandRun.Of("replay", Log, "--json");
        Assert.Equal((0, Tools.Entries<TickEntry>(Log).Count),
            (replay.Json.GetProperty("ticks").GetInt32(), replay.Json.GetProperty("skipped").GetInt32()));
        Assert.Contains("starts where the robot is armed", replay.Error);
    }

    [Fact]
    public void A_full_disk_is_named_and_the_robot_is_left_disarmed()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "Needs /dev/full.");
        using var robot = new TetheredRobot(inArena: false);

        CommandRun.Of("record", "--port", robot.Address, "--out", "/dev/full", "--force", "--arm")
            .AssertRefused("/dev/full", "No space left");

        Assert.Equal(StopReason.Boot, robot.Robot.Supervisor.Reason);
    }

    [Theory]
    [InlineData("record")]
    [InlineData("dashboard")]
    public void An_earlier_log_is_kept_unasked_and_also_when_the_port_is_wrong(string command)
    {
        _folder.Write("chase.mcap", "yesterday");
        string[] args = [command, "--port", _folder["no-such-port"], "--out", Log];

        CommandRun.Of(args).AssertRefused(Log, "--force");
        CommandRun.Of([.. args, "--force"]).AssertRefused("no-such-port");

        Assert.Equal("yesterday", File.ReadAllText(Log));
    }

    /// <summary>Fails as a USB adapter does when it is pulled out.</summary>
    private sealed class Adapter(ITransport line) : ITransport
    {
        public bool Pulled { get; set; }

        private ITransport Line => Pulled ? throw new IOException("Input/output error") : line;

        public int Read(byte[] buffer) => Line.Read(buffer);

        public void Write(byte[] bytes, int count) => Line.Write(bytes, count);

        public void Dispose() => line.Dispose();
    }
}
