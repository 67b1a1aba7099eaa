using System.Diagnostics;
using System.IO.Pipes;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Sharing;

/// <summary>
/// A port that one user's commands share. The first to come holds it (<see cref="PortHolder"/>), and the others are
/// its guests (<see cref="GuestSession"/>). When the holder goes, a guest takes the port over.
/// </summary>
internal sealed class SharedSession : ISession
{
    private const int RetryMs = 20, SlowRetryMs = 250, JoinAttempts = 25;

    /// <summary>A takeover that is not done by then is reported as a lost link.</summary>
    private const int TakeoverMs = 1000;

    /// <summary>The guest that armed the robot goes first, since any other holder would stop the robot.</summary>
    private const int ArmersHeadStartMs = 100;

    private readonly PortAddress _address;
    private readonly Func<ITransport> _open;
    private readonly TimeSpan _answerLimit;
    private readonly Action<LinkUpdate> _post;
    private readonly SharingPipe _pipe;
    private readonly bool _isPseudoTerminal;
    private readonly Lock _switching = new();
    private volatile ISession _current;
    private volatile bool _closed, _rejoining, _newHolder, _reportedLost;
    private ISession? _transferring;
    private (int Number, int TimeMs, bool HostArmed)? _lastRecord;

    private SharedSession(PortAddress address, Func<ITransport> open, TimeSpan answerLimit, Action<LinkUpdate> post)
    {
        (_address, _open, _answerLimit, _post) = (address, open, answerLimit, post);
        (_pipe, _isPseudoTerminal) = (new SharingPipe(address), address.IsPseudoTerminal());
        lock (_switching) _current = Join(default);
        Suspension.Add(LetGo);
    }

    public RobotIdentity Identity => _current.Identity;

    public bool IsLost => _rejoining ? _reportedLost : _current.IsLost;

    /// <summary>As <see cref="RobotClient.Connect"/>, but other commands of this user may use the port too.</summary>
    public static RobotClient Connect(PortAddress address, Func<ITransport>? open = null, TimeSpan? answerLimit = null)
    {
        TimeSpan limit = answerLimit ?? RobotClient.UsualAnswerLimit;
        return new RobotClient(address, limit, post => new SharedSession(address, open ?? address.Open, limit, post));
    }

    public void Halt() => _current.Halt();

    public Reply[] Ask(PacketKind kind, byte[][] payloads) =>
        Through(session => session.Ask(kind, payloads), mayRepeat: kind != PacketKind.Arm);

    public void BeginTransfer() => _transferring = Through(session =>
    {
        session.BeginTransfer();
        return session;
    });

    public void EndTransfer() => _transferring?.EndTransfer();

    public Session Reserve() => Through(session => session.Reserve());

    public void Release() => _current.Release();

    public void Dispose()
    {
        _closed = true;
        Suspension.Remove(LetGo);
        lock (_switching) _current.Dispose();
    }

    private static bool HasEnded(ISession session) =>
        session is GuestSession { IsClosed: true } or PortHolder { IsClosed: true };

    /// <summary>Does something with the present session, and again with the next if the holder changes.</summary>
    private T Through<T>(Func<ISession, T> act, bool mayRepeat = true)
    {
        for (var waited = Stopwatch.StartNew(); !_closed && waited.Elapsed < _answerLimit; Thread.Sleep(RetryMs / 4))
        {
            ISession session = _current;
            if (HasEnded(session)) continue;
            try
            {
                return act(session);
            }
            catch (Exception e) when (e is HolderGoneException || (e is LinkException && session is PortHolder
                && HasEnded(session)))
            {
                if (!mayRepeat)
                    throw new LinkException($"{_address}: the command that held the port ended just then. Try again.");
                waited.Restart();
            }
        }

        throw new LinkException($"{_address}: the link was lost with the command that held the port.");
    }

    /// <exception cref="LinkException">The port does not open, or nobody answers.</exception>
    private ISession Join(Handover handover)
    {
        Session Open(Action<LinkUpdate> post) => new(_address, _open, _answerLimit, post);
        for (int attempt = 0; attempt < JoinAttempts; attempt++, Thread.Sleep(RetryMs))
        {
            PipeStream? pipe = _pipe.ConnectOrListen();
            try
            {
                if (pipe is NamedPipeServerStream listener)
                    return new PortHolder(_address, _pipe, listener, Open, Post, handover);
                if (pipe is not null) return new GuestSession(_address, pipe, _answerLimit, Post, TakeOver);
            }
            catch (Exception e) when (e is HolderGoneException or LinkException)
            {
                pipe?.Dispose();
                if (e is LinkException) throw;
            }
        }

        // Where the system allows no pipe, a command still works alone.
        return Open(Post);
    }

    private void TakeOver(GuestSession ended)
    {
        bool hostArmed = _lastRecord?.HostArmed ?? false;
        lock (_switching)
        {
            if (_closed || _current != ended) return;
            if (hostArmed && ended.Armer == Armer.OtherGuest) Thread.Sleep(ArmersHeadStartMs);
            Rejoin(new Handover(hostArmed, ended.Armer == Armer.ThisGuest));
        }
    }

    /// <summary>Frees the port if this holds it, and returns what rejoins.</summary>
    private Action? LetGo()
    {
        // Lockstep would not outlast a new hello, and there the motors stop when the host is silent.
        if (_current is not PortHolder { IsReserved: false, IsClosed: false } holder) return null;
        holder.Dispose();
        return () =>
        {
            lock (_switching) Rejoin(default);
        };
    }

    private void Rejoin(Handover handover)
    {
        _rejoining = _newHolder = true;
        for (var waited = Stopwatch.StartNew(); !_closed; Thread.Sleep(_reportedLost ? SlowRetryMs : RetryMs))
        {
            if (_isPseudoTerminal && new SharingPipe(_address).Name != _pipe.Name)
            {
                ReportLost($"{_address}: the link was lost: the pseudo-terminal has closed.");
                return;
            }

            try
            {
                _current = Join(handover);
                _rejoining = false;
                if (_reportedLost && !_current.IsLost) Post(LinkNotice.Restored(_address));
                return;
            }
            catch (LinkException e)
            {
                if (waited.ElapsedMilliseconds < TakeoverMs) continue;
                ReportLost($"{e.Message} Trying again.");
                handover = default;
            }
        }
    }

    private void ReportLost(string message)
    {
        if (!_reportedLost) Post(new LinkNotice(LinkChange.Lost, message));
    }

    /// <summary>Passes an update on. A new holder cannot know what was missed before it, so that is added.</summary>
    private void Post(LinkUpdate update)
    {
        if (update is LinkNotice { Change: not LinkChange.Restarted } notice)
            _reportedLost = notice.Change == LinkChange.Lost;
        if (update is TelemetryUpdate record)
        {
            int timeMs = record.Values[Field.TimeMs];
            if (_newHolder && _lastRecord is { } last)
            {
                if (timeMs - last.TimeMs < 0) _post(LinkNotice.Restarted(_address));
                else update = record with { Missed = Wire.RecordsBetween(last.Number, record.Number) };
            }

            _newHolder = false;
            _lastRecord = (record.Number, timeMs, (ArmedBy)record.Values[Field.ArmedBy] == ArmedBy.Host);
        }

        _post(update);
    }
}
