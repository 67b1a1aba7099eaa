using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Sharing;
using BioTrack.HostLink.Tests.Client;
using BioTrack.HostLink.Transports;
using static BioTrack.HostLink.Tests.Client.ClientTests;

namespace BioTrack.HostLink.Tests.Sharing;

/// <summary>The robot's clock stands still unless a test moves it, so its own time-out explains no stop here.</summary>
public sealed class SharedSessionTests : IDisposable
{
    private readonly FakeCable _cable = new() { Ticks = false };
    private readonly PortAddress _address = new($"COM-{Guid.NewGuid()}");
    private int _openings;

    private ArmedBy ArmedBy => _cable.With(fixture => fixture.Robot.Supervisor.ArmedBy);

    public void Dispose() => _cable.Dispose();

    [Fact]
    public async Task Commands_share_one_opening_of_the_port_and_see_what_the_others_change()
    {
        using RobotClient holder = Connect(), guest = Connect(), other = Connect();
        guest.Set(Setting.CoastMs, 900);
        Tick();
        guest.ImportAdvisors(other.ExportAdvisors());
        foreach (RobotClient client in (RobotClient[])[holder, guest, other])
        {
            SettingUpdate change = await Next<SettingUpdate>(client);
            Assert.Equal((Setting.CoastMs, 900), (change.Setting, change.Value));
            Assert.Equal(EventKind.Booted, (await Next<RobotEvent>(client)).Kind);
            Assert.Equal(
                _cable.With(fixture => fixture.Robot.Telemetry.Values), (await Next<TelemetryUpdate>(client)).Values);
            await Next<AdvisorsUpdate>(client);
            Assert.Equal(holder.Identity, client.Identity);
        }

        Assert.Equal(1, _openings);
    }

    [Fact]
    public void Commands_that_start_together_agree_on_one_holder()
    {
        var clients = new RobotClient[6];
        Thread[] starting =
            [.. clients.Select((_, index) => Background.Run("command", () => clients[index] = Connect()))];
        foreach (Thread thread in starting) thread.Join();
        Assert.Equal(1, _openings);
        foreach (RobotClient client in clients)
            using (client) Assert.Equal(Setting.Count, client.ReadSettings().Length);
    }

    [Fact]
    public void A_stop_overtakes_a_request_that_is_never_answered()
    {
        using RobotClient holder = Connect(), guest = Connect();
        _cable.With(fixture => fixture.Link.PressButton());
        using var asked = new ManualResetEventSlim();
        _cable.ToRobot = bytes =>
        {
            if ((PacketKind)bytes[Packet.KindAt] != PacketKind.ReadHistory) return bytes;
            asked.Set();
            return [];
        };
        Thread asking = Background.Run("history", () => guest.ReadHistory());
        asked.Wait();
        guest.Halt();
        AwaitStop();
        Assert.True(asking.IsAlive);
        _cable.ToRobot = bytes => bytes;
        asking.Join();
    }

    [Fact]
    public void The_early_stop_needs_no_session_of_its_own()
    {
        using RobotClient holder = Connect();
        _cable.With(fixture => fixture.Link.PressButton());
        EarlyStop.SendIfAsked(["stop", "--port", _address.Name]);
        AwaitStop();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_robot_stops_when_the_guest_that_armed_it_dies_or_hangs(bool dies)
    {
        using RobotClient holder = Connect();
        if (dies) holder.Set(Setting.LinkTimeoutMs, 5000);
        using var armed = new ManualResetEventSlim();
        using var guest = new MessagePipe(new SharingPipe(_address).TryConnect()!);
        void Take(PipeMessage message)
        {
            if (message is AnswerMessage { Replies: [{ Status: Status.Ok }] }) armed.Set();
        }

        guest.Start(Take, () => { });
        guest.Send(new AskMessage(1, PacketKind.Arm, [[0]]));
        Assert.True(armed.Wait(TimeSpan.FromSeconds(30)));
        if (dies) guest.Dispose();

        // Each record that shows it armed brings a stop.
        Assert.True(SpinWait.SpinUntil(() => Tick() == ArmedBy.Nobody, TimeSpan.FromSeconds(30)));
        Assert.Equal(StopReason.Asked, _cable.With(fixture => fixture.Robot.Supervisor.Reason));
    }

    [Theory]
    [InlineData((int)ArmedBy.Host, (int)ArmedBy.Nobody)]
    [InlineData((int)ArmedBy.Button, (int)ArmedBy.Button)]
    public async Task A_new_command_does_not_keep_a_dead_commands_run_going(int before, int after)
    {
        _cable.With(fixture => fixture.Robot.Arm((ArmedBy)before));
        using RobotClient holder = Connect();
        Tick();
        await Next<TelemetryUpdate>(holder);
        if (before == after) await Task.Delay(200);
        else AwaitStop();
        Assert.Equal((ArmedBy)after, ArmedBy);
    }

    [Fact]
    public async Task A_guest_takes_over_keeps_its_own_run_going_and_counts_the_records_that_it_missed()
    {
        RobotClient holder = Connect();
        holder.Set(Setting.LinkTimeoutMs, 5000);
        using RobotClient guest = Connect();
        guest.Arm();
        Tick();
        await Next<TelemetryUpdate>(guest);
        _cable.With(fixture =>
        {
            Action<byte[]>? wrote = fixture.Wrote;
            fixture.Wrote = _ => { };
            fixture.Tick(2);
            fixture.Wrote = wrote;
        });

        // The old holder must not be the one to count the gap.
        holder.Dispose();
        Assert.Equal(5000, guest.ReadSettings()[Setting.LinkTimeoutMs]);
        Tick();
        TelemetryUpdate record = await Next<TelemetryUpdate>(guest);
        await Task.Delay(200);
        Assert.Equal((2, 400, 2), (record.Missed, record.Values[Field.TimeMs], _openings));
        Assert.Equal(ArmedBy.Host, ArmedBy);

        using RobotClient newcomer = Connect();
        newcomer.Stop();
        Assert.Equal((ArmedBy.Nobody, 2), (ArmedBy, _openings));
    }

    [Fact]
    public async Task A_guest_that_cannot_take_the_port_over_says_so_and_keeps_trying()
    {
        RobotClient holder = Connect();
        using RobotClient guest = Connect();
        _cable.IsPulled = true;
        holder.Dispose();
        Assert.Equal(LinkChange.Lost, (await Next<LinkNotice>(guest)).Change);
        _cable.IsPulled = false;
        await Next<LinkNotice>(guest, notice => notice.Change == LinkChange.Restored);
        Assert.Equal(Setting.Count, guest.ReadSettings().Length);
    }

    [Fact]
    public void Lockstep_needs_the_port_alone()
    {
        using RobotClient holder = Connect(), guest = Connect();
        Assert.Contains("needs it alone", Assert.Throws<LinkException>(() => holder.BeginLockstep()).Message);
        Assert.Contains("needs it alone", Assert.Throws<LinkException>(() => guest.BeginLockstep()).Message);
        Assert.False(_cable.With(fixture => fixture.Link.InLockstep));
    }

    [Fact]
    public void In_lockstep_another_command_can_only_stop_the_robot_and_that_ends_the_run()
    {
        using RobotClient holder = Connect();
        holder.BeginLockstep(drivesMotors: true);
        holder.Arm();
        using RobotClient guest = Connect();
        Assert.Contains("in lockstep", Assert.Throws<LinkException>(() => guest.Set(Setting.CoastMs, 1)).Message);
        Assert.Equal((int)ArmedBy.Host, holder.Step(new SensorInputs { BatteryMillivolts = 7400 })[Field.ArmedBy]);

        guest.Stop();
        Assert.Contains("told to stop", Assert.Throws<LinkException>(() => holder.Arm()).Message);
        Assert.Equal(ArmedBy.Nobody, ArmedBy);
        holder.EndLockstep();
        guest.Set(Setting.CoastMs, 1);
    }

    [Fact]
    public void Two_commands_snapshots_take_turns_and_each_is_whole()
    {
        _cable.Ticks = true;
        using RobotClient holder = Connect(), guest = Connect();
        _cable.With(fixture => fixture.Link.SpareFrame = new byte[FrameFormat.Bytes]);
        Snapshot? second = null;
        Thread? taking = null;
        Snapshot first = guest.TakeSnapshot(_ =>
        {
            taking ??= Background.Run("snapshot", () => second = holder.TakeSnapshot());
            Thread.Sleep(1);
            Tick();
        });
        taking!.Join();
        Assert.True(first.IsWhole && second!.IsWhole && second.TimeMs > first.TimeMs);
    }

    [Fact]
    public void A_caller_that_sends_nonsense_is_cut_off_and_harms_nothing()
    {
        using RobotClient holder = Connect();
        using (Stream stranger = new SharingPipe(_address).TryConnect()!)
        {
            stranger.Write("GET / HTTP/1.1\r\n"u8);
            stranger.CopyTo(Stream.Null);
        }

        using RobotClient guest = Connect();
        Assert.Equal(Setting.Count, guest.ReadSettings().Length);
    }

    [Fact]
    public void Every_name_of_a_port_leads_to_one_pipe()
    {
        static string Pipe(string name) => new SharingPipe(new PortAddress(name)).Name;
        Assert.Equal(Pipe("tcp://127.0.0.1:5760"), Pipe("TCP://localhost:5760/"));
        Assert.NotEqual(Pipe("tcp://127.0.0.1:5760"), Pipe("tcp://127.0.0.1:5761"));
        if (OperatingSystem.IsWindows()) return;
        using var folder = new TempFolder();
        string device = folder.Write("ttyUSB1", "");
        Assert.Equal(Pipe(device), Pipe(File.CreateSymbolicLink(folder["robot"], device).FullName));
    }

    private RobotClient Connect() => SharedSession.Connect(
        _address,
        () =>
        {
            if (_cable.IsPulled) throw new LinkException("no such port.");
            Interlocked.Increment(ref _openings);
            return _cable;
        },
        TimeSpan.FromSeconds(30));

    private ArmedBy Tick()
    {
        _cable.With(fixture => fixture.Tick());
        return ArmedBy;
    }

    private void AwaitStop() =>
        Assert.True(SpinWait.SpinUntil(() => ArmedBy == ArmedBy.Nobody, TimeSpan.FromSeconds(30)));
}
