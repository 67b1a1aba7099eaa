using System.Threading.Channels;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Client;

/// <param name="ReceiveRingBytes">How much the robot's port can hold unread.</param>
/// <param name="SettingCount">Firmware of another release may have more settings than this host, or fewer.</param>
internal sealed record RobotIdentity(Version Firmware, int ReceiveRingBytes, int SettingCount);

/// <summary>Keeps in touch with a robot: the hello, heartbeats, and recovery from a pulled cable or a reboot.</summary>
internal sealed class Session : IDisposable
{
    public const int HeartbeatMs = 40;

    private const int SilentMs = 1000, ReopenAfterMs = 5000, UnreadUpdates = 4096, HelloBytes = 7;

    private readonly PortAddress _address;
    private readonly TimeSpan _answerLimit;
    private readonly Thread _heartbeats;
    private readonly ManualResetEventSlim _closing = new();
    private readonly Lock _asking = new();
    private readonly Channel<LinkUpdate> _updates =
        System.Threading.Channels.Channel.CreateBounded<LinkUpdate>(
            new BoundedChannelOptions(UnreadUpdates) { FullMode = BoundedChannelFullMode.DropOldest });

    private long _heardAtMs, _sentAtMs;
    private int? _lastRecord, _otherVersion;
    private volatile bool _sessionLost, _echoes;

    public Session(PortAddress address, Func<ITransport> open, TimeSpan answerLimit)
    {
        (_address, _answerLimit) = (address, answerLimit);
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
        }
        catch
        {
            Dispose();
            throw;
        }

        _heartbeats.Start();
    }

    public PacketChannel Channel { get; }
    public Requester Requester { get; }
    public RobotIdentity Identity { get; private set; }
    public ChannelReader<LinkUpdate> Updates => _updates.Reader;

    public bool IsLost => Channel.Fault is not null || Environment.TickCount64 - Volatile.Read(ref _heardAtMs) > SilentMs;

    /// <summary>While set, a robot that forgot the session is not greeted again: it would be the real one.</summary>
    public bool InLockstep { get => Requester.AnswersPromptly; set => Requester.AnswersPromptly = value; }

    public void Post(LinkUpdate update) => _updates.Writer.TryWrite(update);

    /// <summary>Sends a packet that needs no answer, ahead of any request that waits its turn.</summary>
    public void SendUnacknowledged(PacketKind kind) => Send(Wire.Encode(kind, 0));

    /// <param name="onceObeyed">Posted between the ticks before and after the order, as a replay needs.</param>
    /// <exception cref="LinkException">The robot does not answer.</exception>
    public Reply[] Ask(PacketKind kind, byte[][] payloads, LinkUpdate? onceObeyed = null)
    {
        lock (_asking)
        {
            return Requester.Ask(kind, payloads, _answerLimit, onceObeyed is null ? null : () => Post(onceObeyed))
                ?? throw new LinkException(Channel.Fault is { } fault
                    ? $"{_address}: the link was lost: {fault}."
                    : $"{_address}: the robot has stopped answering.");
        }
    }

    public void Dispose()
    {
        _closing.Set();
        if (_heartbeats.IsAlive) _heartbeats.Join();
        Channel.Dispose();
        Requester.Dispose();
        _closing.Dispose();
        _updates.Writer.TryComplete();
    }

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
                // A step back is a reboot whose event was lost, and no gap.
                int missed = Math.Max(0, (int)(short)(packet.Sequence - _lastRecord - 1 ?? 0));
                _lastRecord = packet.Sequence;
                Post(new TelemetryUpdate(Wire.Unpack(record), missed));
                break;
            case (PacketKind.Event, [_, _, _, _, byte kind, byte mode, byte armedBy, byte reason, ..]):
                if ((EventKind)kind == EventKind.Booted) _lastRecord = null;
                int timeMs = BitConverter.ToInt32(packet.Payload);
                Post(new RobotEvent(timeMs, (EventKind)kind, (Mode)mode, (ArmedBy)armedBy, (StopReason)reason));
                break;
        }
    }

    private void Supervise()
    {
        long lostAtMs = 0, reopenedAtMs = 0;
        while (!_closing.Wait(HeartbeatMs / 4))
        {
            long nowMs = Environment.TickCount64, heardAtMs = Volatile.Read(ref _heardAtMs);
            string? fault = Channel.Fault ?? (nowMs - heardAtMs > SilentMs ? "the robot is silent" : null);
            if (fault is not null && lostAtMs == 0)
            {
                lostAtMs = reopenedAtMs = nowMs;
                string outlook = Channel.Reopens || Channel.Fault is null
                    ? "Trying again"
                    : "A pseudo-terminal is not opened again, since its name may pass to another program";
                Post(new LinkNotice(LinkChange.Lost, $"{_address}: the link was lost: {fault}. {outlook}."));
            }
            else if (fault is null && lostAtMs != 0 && heardAtMs >= lostAtMs)
            {
                lostAtMs = 0;
                Post(new LinkNotice(LinkChange.Restored, $"{_address}: the link is back."));
            }

            // A bridge that lost its power never closes the connection.
            if (fault is not null && _address.IsTcp && nowMs - reopenedAtMs > ReopenAfterMs)
            {
                reopenedAtMs = nowMs;
                Channel.Reopen(fault);
            }

            // A host that cannot hear the robot must not keep it running. In lockstep the robot only ever replies.
            if ((fault is null || InLockstep) && nowMs - Volatile.Read(ref _sentAtMs) >= HeartbeatMs)
                SendUnacknowledged(PacketKind.Heartbeat);
            if (_sessionLost) RestartSession();
        }
    }

    private void RestartSession()
    {
        lock (_asking)
        {
            if (InLockstep || SayHello(TimeSpan.Zero) is not { } identity) return;
            Identity = identity;
            const string Restarted = "the robot restarted. It is disarmed and has its saved settings.";
            Post(new LinkNotice(LinkChange.Restarted, $"{_address}: {Restarted}"));
        }
    }
}
