using System.Diagnostics;
using System.Threading.Channels;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Link.Services;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Client;

/// <param name="Frame">As <see cref="FrameFormat"/> describes it.</param>
/// <param name="TimeMs">The tick that its first row comes from.</param>
/// <param name="IsWhole">False if its rows come from several frames, as in a chase with no spare buffer.</param>
internal sealed record Snapshot(byte[] Frame, int TimeMs, bool IsWhole);

/// <summary>
/// A robot at the far end of a link. Any thread may call it. A call returns once the robot has acknowledged it, and
/// throws a <see cref="LinkException"/> if the robot refuses or stays silent.
/// Heartbeats and reconnection run by themselves.
/// </summary>
internal sealed class RobotClient : IDisposable
{
    /// <summary>Long enough for a board that the opening of its port has reset.</summary>
    public static readonly TimeSpan UsualAnswerLimit = TimeSpan.FromSeconds(5);

    private const int UnreadUpdates = 4096;

    private readonly ISession _session;
    private readonly TimeSpan _answerLimit;
    private readonly Lock _transferring = new();
    private readonly Channel<LinkUpdate> _updates = Channel.CreateBounded<LinkUpdate>(
        new BoundedChannelOptions(UnreadUpdates) { FullMode = BoundedChannelFullMode.DropOldest });

    /// <summary>The port itself, where this client has it alone or has had it for lockstep.</summary>
    private Session? _port;

    private FrameSender? _frames;
    private volatile bool _armed;
    private bool _closed;

    /// <param name="connect">Opens a session that gives its updates to the action.</param>
    public RobotClient(PortAddress address, TimeSpan answerLimit, Func<Action<LinkUpdate>, ISession> connect)
    {
        (Address, _answerLimit) = (address, answerLimit);
        _session = connect(update => _updates.Writer.TryWrite(update));
        _port = _session as Session;
    }

    public PortAddress Address { get; }

    public RobotIdentity Identity => _session.Identity;

    /// <summary>
    /// Telemetry, events and notices in order, for one reader. Beyond 4,096 unread, the oldest are dropped.
    /// </summary>
    public ChannelReader<LinkUpdate> Updates => _updates.Reader;

    /// <summary>Whether the port is gone, or the robot has been silent for well over its link time-out.</summary>
    public bool IsLost => _session.IsLost;

    /// <summary>Boot text, noise and damaged packets. On a shared port it is known in lockstep only.</summary>
    public int SkippedBytes => _port?.Channel.SkippedBytes ?? 0;

    /// <summary>How many requests had to be sent again. On a shared port it is known in lockstep only.</summary>
    public int Repeats => _port?.Requester.Repeats ?? 0;

    /// <summary>The present rate of a serial port. On a shared port it is known in lockstep only.</summary>
    public int? Baud => _port?.Channel.Baud;

    private bool InLockstep => _port?.InLockstep ?? false;

    /// <summary>Takes a port for this client alone.</summary>
    /// <param name="open">Opens the line, at first and after each loss, if that is not the address's own port.</param>
    /// <exception cref="LinkException">The port does not open, or no robot of this protocol answers.</exception>
    public static RobotClient Connect(PortAddress address, Func<ITransport>? open = null, TimeSpan? answerLimit = null)
    {
        TimeSpan limit = answerLimit ?? UsualAnswerLimit;
        return new RobotClient(address, limit, post => new Session(address, open ?? address.Open, limit, post));
    }

    /// <summary>The robot runs until it is stopped or this client goes.</summary>
    /// <param name="manual">It stands still and waits for <see cref="Steer"/>, where it would start a chase.</param>
    public void Arm(bool manual = false)
    {
        _armed = true;
        Ask(PacketKind.Arm, Flag(manual));
    }

    /// <summary>Sends a stop once and waits for nothing.</summary>
    public void Halt() => _session.Halt();

    /// <summary>Overtakes whatever another thread is asking.</summary>
    public void Stop()
    {
        Halt();
        Ask(PacketKind.Stop);
        _armed = false;
    }

    /// <summary>
    /// Drives an armed robot by hand, for <see cref="Robot.SteerLapseMs"/>. A positive turn is to the left.
    /// </summary>
    public void Steer(int speedMmps, int turnDegps) =>
        Ask(PacketKind.Steer, [.. Wire.Short(speedMmps), .. Wire.Short(turnDegps)]);

    /// <summary>Indexed by <see cref="Setting"/>: the settings that both this host and the robot know.</summary>
    public int[] ReadSettings()
    {
        int count = Math.Min(Setting.Count, Identity.SettingCount);
        var values = new List<int>();
        while (values.Count < count)
        {
            byte[] page = AskFor(4, PacketKind.GetSettings, Wire.Short(values.Count));
            values.AddRange(page.Chunk(4).Select(bytes => BitConverter.ToInt32(bytes)));
        }

        return [.. values.Take(count)];
    }

    /// <summary>Takes effect at once, and lasts until a restart unless it is saved.</summary>
    public void Set(int setting, int value)
    {
        byte[] payload = [.. Wire.Short(setting), .. Wire.Int(value)];
        Reply reply = _session.Ask(PacketKind.SetSetting, [payload])[0];
        if (reply.Status == Status.Invalid && setting is >= 0 and < Setting.Count)
        {
            string name = SettingTable.Describe(setting).Name;
            throw new LinkException(setting < Identity.SettingCount
                ? $"{Address}: firmware {Identity.Firmware} refuses {name} = {value}."
                : $"{Address}: the robot's firmware is older than {name}. Update it, or leave that setting out.");
        }

        Check(reply);
    }

    /// <summary>
    /// If the robot refuses one, as firmware of another release may, those before it are put back. A setting that the
    /// firmware lacks is passed over if its value is the default, so a file with every setting loads on any robot.
    /// </summary>
    public void SetAll(IReadOnlyList<(int Setting, int Value)> changes)
    {
        int[] before = ReadSettings();
        changes =
        [
            .. changes.Where(change =>
                change.Setting < before.Length || change.Value != SettingTable.Describe(change.Setting).Default),
        ];
        int done = 0;
        try
        {
            for (; done < changes.Count; done++) Set(changes[done].Setting, changes[done].Value);
        }
        catch (LinkException) when (!IsLost)
        {
            foreach ((int setting, _) in changes.Take(done)) Set(setting, before[setting]);
            throw;
        }
    }

    /// <summary>Stores the settings and the advisors on a robot at rest.</summary>
    public void Save() => Ask(PacketKind.Save);

    /// <param name="progress">Told the fraction done, from 0 to 1.</param>
    public Snapshot TakeSnapshot(Action<double>? progress = null)
    {
        using (new Transfer(this))
        {
            Ask(PacketKind.Snapshot);
            long start = Stopwatch.GetTimestamp();
            while (_session.Ask(PacketKind.ReadPage, [[Payload.FrameBlock, 0]])[0].Status == Status.NoFrameYet
                && Stopwatch.GetElapsedTime(start) < _answerLimit)
                Thread.Sleep(Robot.TickMs / 4);

            byte[] frame = new byte[FrameFormat.Bytes];
            int[] times = new int[FrameFormat.Height];
            for (int row = 0; row < FrameFormat.Height; row++)
            {
                byte[] page = AskFor(4 + FrameFormat.RowBytes, PacketKind.ReadPage, Payload.FrameBlock, (byte)row);
                times[row] = BitConverter.ToInt32(page);
                Array.Copy(page, 4, frame, row * FrameFormat.RowBytes, FrameFormat.RowBytes);
                progress?.Invoke((row + 1.0) / FrameFormat.Height);
            }

            return new Snapshot(frame, times[0], times[0] == times[^1]);
        }
    }

    /// <summary>The latest ticks of running, oldest first. Fields outside <see cref="History.Keeps"/> are 0.</summary>
    public List<int[]> ReadHistory(Action<double>? progress = null)
    {
        var ticks = new List<int[]>();
        int? end = null;
        for (int next = 0; next < (end ?? 1);)
        {
            byte[] reply = AskFor(8, PacketKind.ReadHistory, Wire.Int(next));
            byte[][] entries = [.. reply[8..].Chunk(History.EntryBytes)];
            if (entries.Length == 0) break;
            end ??= BitConverter.ToInt32(reply, 4);
            next = BitConverter.ToInt32(reply) + entries.Length;
            ticks.AddRange(entries.Select(entry => Wire.Unpack(entry, History.Keeps)));
            progress?.Invoke((double)ticks.Count / (ticks.Count + Math.Max(0, end.Value - next)));
        }

        return ticks;
    }

    /// <summary>What a robot at rest has learned, as <see cref="Core.Learning.AdvisorFormat"/> describes it.</summary>
    public byte[] ExportAdvisors()
    {
        using (new Transfer(this))
        {
            byte[] summary = AskFor(6, PacketKind.ExportAdvisors);
            int length = BitConverter.ToUInt16(summary);
            var pages = new List<byte>();
            for (byte page = 0; pages.Count < length; page++)
                pages.AddRange(AskFor(1, PacketKind.ReadPage, Payload.AdvisorBlock, page));
            byte[] export = [.. pages.Take(length)];
            return Crc32Checksum.Instance.Of(export, 0, length) == BitConverter.ToInt32(summary, 2)
                ? export
                : throw new LinkException($"{Address}: the advisors changed while they were read. Try again.");
        }
    }

    /// <summary>Replaces what a robot at rest has learned, until a restart unless it is saved.</summary>
    public void ImportAdvisors(byte[] export)
    {
        using (new Transfer(this))
        {
            byte[][] pages =
            [
                .. export.Chunk(Payload.PageBytes)
                    .Select(byte[] (page, index) => [Payload.AdvisorBlock, (byte)index, .. page]),
            ];
            foreach (Reply reply in _session.Ask(PacketKind.WritePage, pages)) Check(reply);
            Ask(
                PacketKind.ImportAdvisors,
                [.. Wire.Short(export.Length), .. Wire.Int(Crc32Checksum.Instance.Of(export, 0, export.Length))]);
        }
    }

    /// <summary>
    /// Puts a robot at rest on this host's inputs and time, with its advisors cleared. When lockstep ends, however that
    /// happens, it has its own settings and advisors again.
    /// </summary>
    /// <param name="maxBaud">A serial line is sped up to this at most, if the robot and the cable manage it.</param>
    /// <exception cref="LinkException">The robot is armed, or another command shares the port.</exception>
    public void BeginLockstep(bool drivesMotors = false, int maxBaud = int.MaxValue)
    {
        _port = _session.Reserve();
        try
        {
            Ask(PacketKind.BeginLockstep, Flag(drivesMotors));
        }
        catch (LinkException) when (!InLockstep)
        {
            _session.Release();
            throw;
        }

        // A board that is still starting makes the hello repeat, which says nothing of the line.
        _port.Requester.ForgetLosses(repeatsBefore: 0);
        _port.InLockstep = true;
        _frames = new FrameSender(_port, maxBaud);
    }

    /// <summary>Runs one tick in lockstep, and returns its telemetry, indexed by <see cref="Field"/>.</summary>
    public int[] Step(SensorInputs inputs)
    {
        FrameSender frames = _frames ?? throw new InvalidOperationException("Begin lockstep first.");
        if (inputs.HasFrame)
            foreach (Reply reply in frames.Send(inputs.Frame)) Check(reply);
        return Wire.Unpack(Ask(PacketKind.Step, Wire.Step(inputs)));
    }

    public void EndLockstep()
    {
        _session.Ask(PacketKind.EndLockstep, [[]]);
        _port?.RestoreBaud();
        _port?.InLockstep = false;
        (_frames, _armed) = (null, false);
        _session.Release();
    }

    /// <summary>Stops a robot that this client armed. One that its button armed runs on.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref _closed, true)) return;
        try
        {
            // On a dead line the robot sees to both by itself.
            if (_session.IsLost) return;
            if (InLockstep) EndLockstep();
            if (_armed) Stop();
        }
        catch (LinkException)
        {
            // The line has died just now.
        }
        finally
        {
            _session.Dispose();
            _updates.Writer.TryComplete();
        }
    }

    private static byte Flag(bool set) => set ? (byte)1 : (byte)0;

    private byte[] Ask(PacketKind kind, params byte[] payload) => Check(_session.Ask(kind, [payload])[0]);

    private byte[] AskFor(int leastBytes, PacketKind kind, params byte[] payload)
    {
        byte[] data = Ask(kind, payload);
        if (data.Length < leastBytes) throw new LinkException($"{Address}: the robot's reply is too short.");
        return data;
    }

    private byte[] Check(Reply reply) =>
        reply.Status == Status.Ok ? reply.Data : throw new LinkException($"{Address}: {InWords(reply.Status)}");

    private string InWords(Status refusal) => refusal switch
    {
        Status.NoSession when InLockstep =>
            "the robot left lockstep: it restarted, or its button was pressed.",
        Status.NoSession => "the robot restarted. It is disarmed and has its saved settings.",
        Status.NotArmed => "the robot is not armed.",
        Status.NotAtRest => "the robot is armed. Stop it first, by its button or with `biotrack stop`.",
        Status.NotInLockstep or Status.Stale => "another host has taken the robot over.",
        Status.InLockstep => "the robot is in lockstep with a simulator.",
        Status.NoFrameYet => "the robot's camera gives no frames.",
        Status.NoStorage => "this robot has nowhere to save.",
        Status.SaveFailed => "the robot could not write to its storage.",
        Status.UnknownKind => $"firmware {Identity.Firmware} does not know this request. Update it.",
        Status.WrongVersion => "the robot now speaks another version of the link protocol.",
        _ => $"the robot refused the request ({refusal}).",
    };

    /// <summary>Keeps other threads and other commands away from the robot's transfer buffers.</summary>
    private readonly struct Transfer : IDisposable
    {
        private readonly RobotClient _client;

        public Transfer(RobotClient client)
        {
            (_client = client)._transferring.Enter();
            try
            {
                client._session.BeginTransfer();
            }
            catch
            {
                client._transferring.Exit();
                throw;
            }
        }

        public void Dispose()
        {
            _client._session.EndTransfer();
            _client._transferring.Exit();
        }
    }
}
