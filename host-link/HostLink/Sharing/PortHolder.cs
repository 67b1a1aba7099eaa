using System.Collections.Immutable;
using System.IO.Pipes;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Sharing;

/// <summary>What the command that takes a port over knows of the robot.</summary>
/// <param name="HostArmed">Whether its last record said that a host had armed it.</param>
/// <param name="ArmedHere">Whether this command armed it last.</param>
internal readonly record struct Handover(bool HostArmed, bool ArmedHere);

/// <summary>
/// The session of the command that has the port open, which also serves the user's other commands. Its heartbeats hide
/// their deaths from the robot, so it stops a robot whose arming command has gone or fallen silent.
/// </summary>
internal sealed class PortHolder : ISession
{
    private const int WatchMs = 20, StatusMs = 200, TransferLimitMs = 30_000;

    private readonly PortAddress _address;
    private readonly Session _session;
    private readonly Action<LinkUpdate> _post;
    private readonly CancellationTokenSource _closing = new();
    private readonly SemaphoreSlim _transfers = new(1);
    private readonly Lock _lock = new();
    private readonly Thread _accepting;
    private ImmutableList<GuestConnection> _guests = [];

    /// <summary>Who armed the robot last: this, a <see cref="GuestConnection"/>, or null for neither.</summary>
    private volatile object? _armer;

    private volatile bool _hostArmed, _reserved, _stoppedInLockstep;

    /// <param name="listener">The first instance of the pipe. The caller keeps it if this throws.</param>
    /// <exception cref="LinkException">The port does not open, or no robot answers.</exception>
    public PortHolder(
        PortAddress address,
        SharingPipe pipe,
        NamedPipeServerStream listener,
        Func<Action<LinkUpdate>, Session> connect,
        Action<LinkUpdate> post,
        Handover handover)
    {
        (_address, _post, _hostArmed, _armer) = (address, post, handover.HostArmed, handover.ArmedHere ? this : null);
        _session = connect(Broadcast);
        Background.Run("arming watchdog", Watch);
        _accepting = Background.Run("pipe listener", () => AcceptGuests(pipe, listener));
    }

    public RobotIdentity Identity => _session.Identity;

    public bool IsLost => _session.IsLost;

    public bool IsClosed => _closing.IsCancellationRequested;

    public bool IsReserved => _reserved;

    private bool ArmerIsAlive => _armer switch
    {
        GuestConnection { Pipe: var pipe } => !pipe.IsClosed && pipe.SilentMs <= _session.LinkTimeoutMs,
        var armer => armer is not null,
    };

    public void Halt()
    {
        _stoppedInLockstep = _reserved;
        _session.Halt();
    }

    public Reply[] Ask(PacketKind kind, byte[][] payloads)
    {
        if (_stoppedInLockstep && kind is PacketKind.Arm or PacketKind.Step)
            throw new LinkException($"{_address}: the robot was told to stop, so the run ends here.");
        return AskAs(this, kind, payloads);
    }

    public Reply[] AskFor(GuestConnection guest, PacketKind kind, byte[][] payloads) =>
        _reserved && kind != PacketKind.Stop
            ? [.. payloads.Select(_ => new Reply(0, Status.InLockstep, []))]
            : AskAs(guest, kind, payloads);

    public void BeginTransfer()
    {
        if (!_transfers.Wait(TransferLimitMs))
            throw new LinkException($"{_address}: another biotrack command has not finished its transfer.");
    }

    public void EndTransfer() => _transfers.Release();

    public Session Reserve()
    {
        lock (_lock)
        {
            if (_guests.Any(guest => !guest.Pipe.IsClosed))
            {
                throw new LinkException(
                    $"{_address}: the port is busy: lockstep needs it alone, "
                    + "and another biotrack command is using it.");
            }

            _reserved = true;
            return _session;
        }
    }

    public void Release() => _reserved = _stoppedInLockstep = false;

    /// <summary>Frees the port before the guests learn of it, since one of them opens it at once.</summary>
    public void Dispose()
    {
        _closing.Cancel();
        _session.Dispose();
        _accepting.Join();
        foreach (GuestConnection guest in _guests) guest.Dispose();
    }

    private Reply[] AskAs(object asker, PacketKind kind, byte[][] payloads)
    {
        if (kind == PacketKind.Arm)
        {
            _armer = asker;
            _hostArmed = true;
            SendStatus();
        }

        return _session.Ask(kind, payloads);
    }

    private void Broadcast(LinkUpdate update)
    {
        if (update is TelemetryUpdate record) _hostArmed = (ArmedBy)record.Values[Field.ArmedBy] == ArmedBy.Host;

        // The guests first: the values become the local reader's to change.
        foreach (GuestConnection guest in _guests) guest.Pipe.Send(new UpdateMessage(update));
        _post(update);
    }

    private void Watch()
    {
        for (int round = 1; !_closing.Token.WaitHandle.WaitOne(WatchMs); round++)
        {
            if (_hostArmed && !ArmerIsAlive)
            {
                // If this stop is lost on the line, the next record brings another.
                _hostArmed = false;
                _session.Halt();
            }

            if (round % (StatusMs / WatchMs) == 0) SendStatus();
        }
    }

    private void SendStatus()
    {
        lock (_lock)
        {
            _guests = _guests.RemoveAll(guest => guest.Pipe.IsClosed);
            foreach (GuestConnection guest in _guests) guest.Pipe.Send(StatusFor(guest));
        }
    }

    private StatusMessage StatusFor(GuestConnection guest) => new(
        Environment.ProcessId,
        Identity,
        IsLost,
        _armer == guest ? Armer.ThisGuest : _armer is GuestConnection ? Armer.OtherGuest : Armer.HolderOrNobody);

    private void AcceptGuests(SharingPipe pipe, NamedPipeServerStream listener)
    {
        try
        {
            while (true)
            {
                bool admitted = Admit(listener);

                // The next instance comes first, so that the name is never free.
                (NamedPipeServerStream used, listener) = (listener, pipe.Listen());
                if (admitted) Serve(used);
                else used.Dispose();
            }
        }
        catch (Exception e) when (e is OperationCanceledException || SharingPipe.IsRefusal(e))
        {
            listener.Dispose();
        }
    }

    private bool Admit(NamedPipeServerStream listener)
    {
        try
        {
            listener.WaitForConnectionAsync(_closing.Token).GetAwaiter().GetResult();
            return true;
        }
        catch (Exception e) when (SharingPipe.IsRefusal(e))
        {
            // Another user, or a caller that has gone already.
            _closing.Token.WaitHandle.WaitOne(WatchMs);
            return false;
        }
    }

    private void Serve(Stream stream)
    {
        var guest = new GuestConnection(stream, this);
        lock (_lock)
        {
            guest.Pipe.Send(StatusFor(guest));
            _guests = _guests.Add(guest);
        }

        guest.Start();
    }
}
