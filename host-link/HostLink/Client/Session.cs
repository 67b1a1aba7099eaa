using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Link.Services;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Client;

/// <param name="ReceiveRingBytes">How much the robot's port can hold unread.</param>
/// <param name="SettingCount">Firmware of another release may have more settings than this host, or fewer.</param>
internal sealed record RobotIdentity(Version Firmware, int ReceiveRingBytes, int SettingCount);

/// <summary>A port of one's own: the hello, heartbeats, and recovery from a pulled cable or a reboot.</summary>
internal sealed class Session : ISession
{
    public const int HeartbeatMs = 40;

    /// <summary>The link counts as lost this long after the robot's own time-out, which the user set for it.</summary>
    private const int SilenceMarginMs = 800;

    /// <summary>After the robot's own fall-back, so that the two ends cannot pass each other.</summary>
    private const int BaudFallBackMs = BaudSwitch.FallBackMs + 200;

    private const int ReopenAfterMs = 5000, HelloBytes = 7;

    /// <summary>The default, and the fixed time-out of firmware that is older than the setting.</summary>
    private static readonly int UsualLinkTimeoutMs = SettingTable.Describe(Setting.LinkTimeoutMs).Default;

    private readonly PortAddress _address;
    private readonly TimeSpan _answerLimit;
    private readonly Action<LinkUpdate> _post;
    private readonly Thread _heartbeats;
    private readonly Lock _asking = new();

    private long _heardAtMs, _sentAtMs;
    private int? _lastRecord, _otherVersion;
    private bool _closing;
    private volatile bool _sessionLost, _echoes, _closed;

    /// <param name="post">Given telemetry, events and notices in order. It must not wait.</param>
    /// <exception cref="LinkException">The port does not open, or no robot of this protocol answers.</exception>
    public Session(PortAddress address, Func<ITransport> open, TimeSpan answerLimit, Action<LinkUpdate> post)
    {
        (_address, _answerLimit, _post) = (address, answerLimit, post);
        Channel = new PacketChannel(open, Take, reopens: !address.IsPseudoTerminal());
        Requester = new Requester(Send);
        _heartbeats = new Thread(Supervise)
        {
            IsBackground = true,
            Name = "link heartbeat",
            Priority = ThreadPriority.AboveNormal,
        };
        Channel.Start();
        try
        {
            Identity = SayHello(answerLimit) ?? throw new LinkException($"{address}: {WhyNoHello()}");
            _heartbeats.Start();
            lock (_asking) ReadLinkTimeout();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public PacketChannel Channel { get; }
    public Requester Requester { get; }
    public RobotIdentity Identity { get; private set; }

    /// <summary>The robot's safety.link_timeout_ms.</summary>
    public int LinkTimeoutMs { get; private set; } = UsualLinkTimeoutMs;

    public bool IsLost =>
        Channel.Fault is not null || Environment.TickCount64 - Volatile.Read(ref _heardAtMs) > SilentMs;

    /// <summary>While set, a robot that forgot the session gets no new hello: it would be the real one.</summary>
    public bool InLockstep { get => Requester.AnswersPromptly; set => Requester.AnswersPromptly = value; }

    private int SilentMs => LinkTimeoutMs + SilenceMarginMs;

    public void Halt() => Send(Wire.Encode(PacketKind.Stop, 0));

    public Reply[] Ask(PacketKind kind, byte[][] payloads) =>
        TryAsk(kind, payloads, _answerLimit + TimeSpan.FromMilliseconds(LinkTimeoutMs - UsualLinkTimeoutMs))
        ?? throw new LinkException(Channel.Fault is { } fault
            ? $"{_address}: the link was lost: {fault}."
            : $"{_address}: the robot has stopped answering.");

    /// <summary>Null if no reply came for <paramref name="limit"/>.</summary>
    public Reply[]? TryAsk(PacketKind kind, byte[][] payloads, TimeSpan limit)
    {
        lock (_asking) return Requester.Ask(kind, payloads, limit, InLockstep ? null : OnceObeyed(kind, payloads));
    }

    /// <summary>Goes back to the rate that the port was opened at.</summary>
    public void RestoreBaud()
    {
        if (Channel.Baud is { } baud && baud != _address.Baud) Channel.TrySetBaud(_address.Baud);
    }

    // No other command uses this port, so there is nobody to keep out.
    void ISession.BeginTransfer() { }

    void ISession.EndTransfer() { }

    Session ISession.Reserve() => this;

    void ISession.Release() { }

    /// <summary>The heartbeats go on until the port is free, since another command may be taking over.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref _closing, true)) return;
        Channel.Dispose();
        _closed = true;
        Requester.Dispose();
        if (_heartbeats.IsAlive) _heartbeats.Join();
    }

    /// <summary>A change is posted between the ticks before and after it, as a replay needs.</summary>
    private Action? OnceObeyed(PacketKind kind, byte[][] payloads)
    {
        if (kind == PacketKind.ImportAdvisors) return () => _post(new AdvisorsUpdate());
        if (kind != PacketKind.SetSetting) return null;
        return () =>
        {
            (int setting, int value) = (BitConverter.ToInt16(payloads[0]), BitConverter.ToInt32(payloads[0], 2));
            if (setting == Setting.LinkTimeoutMs) LinkTimeoutMs = value;
            if (setting < Setting.Count) _post(new SettingUpdate(setting, value));
        };
    }

    private void ReadLinkTimeout() => LinkTimeoutMs =
        Identity.SettingCount > Setting.LinkTimeoutMs
        && Requester.Ask(PacketKind.GetSettings, [Wire.Short(Setting.LinkTimeoutMs)], _answerLimit)
            is [{ Status: Status.Ok, Data: { Length: >= sizeof(int) } data }]
            ? BitConverter.ToInt32(data)
            : UsualLinkTimeoutMs;

    private void Send(byte[] bytes)
    {
        Volatile.Write(ref _sentAtMs, Environment.TickCount64);
        Channel.Send(bytes);
    }

    private RobotIdentity? SayHello(TimeSpan limit)
    {
        if (Requester.Ask(PacketKind.Hello, [[]], limit)
            is not [{ Status: Status.Ok, Data: { Length: >= HelloBytes } data }])
            return null;
        _sessionLost = false;
        Requester.RingBytes = BitConverter.ToInt16(data, 3);
        return new RobotIdentity(
            new Version(data[0], data[1], data[2]), Requester.RingBytes, BitConverter.ToInt16(data, 5));
    }

    private string WhyNoHello()
    {
        if (_otherVersion is { } version)
        {
            return $"the robot speaks version {version} of the link protocol, "
                + $"and this biotrack speaks version {Packet.Version}. "
                + (version > Packet.Version ? "Update biotrack." : "Update the robot's firmware.");
        }

        if (Channel.Fault is { } fault)
        {
            return _address.IsTcp && Channel.ReceivedBytes == 0
                ? "the port is busy: it hangs up at once, as a bridge does while another program is connected."
                : $"the link was lost before the robot answered: {fault}.";
        }

        if (_heardAtMs != 0)
            return "the robot sends but does not hear. Check the wire from the adapter's TX to the robot's RX.";
        if (_echoes) return "the port returns what is sent to it. Are TX and RX joined?";
        if (Channel.ReceivedBytes == 0)
            return "nothing answers. Is the robot on, with TX and RX crossed and the grounds joined? "
                + "Is this its link port?";
        if (Channel.HadOnlyText)
            return "only text comes from this port. The link is on the robot's second serial port, "
                + "not on the board's own USB socket.";
        return $"{Channel.ReceivedBytes:N0} bytes came and none made a packet, so the baud rate is probably wrong. "
            + (_address.IsTcp ? "Check the bridge's" : $"This was {_address.Baud}; set --baud to the robot's")
            + $" (as shipped, {Packet.DefaultBaud}).";
    }

    private void Take(ReceivedPacket packet)
    {
        if (packet.Kind < PacketKind.Reply)
        {
            _echoes = true;
            return;
        }

        if (packet.Version != Packet.Version)
        {
            _otherVersion = packet.Version;
            Requester.Take(new Reply(packet.Sequence, Status.WrongVersion, []));
            return;
        }

        Volatile.Write(ref _heardAtMs, Environment.TickCount64);
        switch (packet.Kind, packet.Payload)
        {
            case (PacketKind.Reply, [byte status, .. byte[] data]):
                if ((Status)status == Status.NoSession) _sessionLost = true;
                if (packet.Sequence != 0) Requester.Take(new Reply(packet.Sequence, (Status)status, data));
                break;
            case (PacketKind.Telemetry, byte[] record):
                int missed = _lastRecord is { } last ? Wire.RecordsBetween(last, packet.Sequence) : 0;
                _lastRecord = packet.Sequence;
                _post(new TelemetryUpdate(Wire.Unpack(record), missed)
                {
                    Number = packet.Sequence,
                    FieldCount = Wire.FieldsIn(record.Length),
                });
                break;
            case (PacketKind.Event, [_, _, _, _, byte kind, byte mode, byte armedBy, byte reason, ..]):
                if ((EventKind)kind == EventKind.Booted) _lastRecord = null;
                int timeMs = BitConverter.ToInt32(packet.Payload);
                _post(new RobotEvent(timeMs, (EventKind)kind, (Mode)mode, (ArmedBy)armedBy, (StopReason)reason));
                break;
        }
    }

    private void Supervise()
    {
        long lostAtMs = 0, reopenedAtMs = 0;
        for (; !_closed; Thread.Sleep(HeartbeatMs / 4))
        {
            long nowMs = Environment.TickCount64, heardAtMs = Volatile.Read(ref _heardAtMs);
            string? fault = Channel.Fault ?? (nowMs - heardAtMs > SilentMs ? "the robot is silent" : null);
            if (fault is not null && lostAtMs == 0)
            {
                lostAtMs = reopenedAtMs = nowMs;
                string outlook = Channel.Reopens || Channel.Fault is null
                    ? "Trying again"
                    : "A pseudo-terminal is not opened again, since its name may pass to another program";
                _post(new LinkNotice(LinkChange.Lost, $"{_address}: the link was lost: {fault}. {outlook}."));
            }
            else if (fault is null && lostAtMs != 0 && heardAtMs >= lostAtMs)
            {
                lostAtMs = 0;
                _post(LinkNotice.Restored(_address));
            }

            // A bridge that lost its power never closes the connection.
            if (fault is not null && _address.IsTcp && nowMs - reopenedAtMs > ReopenAfterMs)
            {
                reopenedAtMs = nowMs;
                Channel.Reopen(fault);
            }

            if (nowMs - heardAtMs > BaudFallBackMs) RestoreBaud();

            // A host that cannot hear the robot must not keep it running. In lockstep the robot only ever replies.
            if ((fault is null || InLockstep) && nowMs - Volatile.Read(ref _sentAtMs) >= HeartbeatMs)
                Send(Wire.Encode(PacketKind.Heartbeat, 0));
            if (_sessionLost) RestartSession();
        }
    }

    private void RestartSession()
    {
        lock (_asking)
        {
            if (InLockstep || SayHello(TimeSpan.Zero) is not { } identity) return;
            Identity = identity;
            _post(LinkNotice.Restarted(_address));
            ReadLinkTimeout();
        }
    }
}
