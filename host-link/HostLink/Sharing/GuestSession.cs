using System.Collections.Concurrent;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Sharing;

/// <summary>The command that held the port has ended, or let go of it.</summary>
internal sealed class HolderGoneException : Exception;

/// <summary>A session through the command that holds the port.</summary>
internal sealed class GuestSession : ISession
{
    /// <summary>Many times the interval of the holder's status.</summary>
    private const int HolderSilentMs = 2000;

    private readonly PortAddress _address;
    private readonly MessagePipe _pipe;
    private readonly Action<LinkUpdate> _post;
    private readonly long _answerLimitMs;
    private readonly TaskCompletionSource _welcomed = new();
    private readonly ConcurrentDictionary<int, TaskCompletionSource<AnswerMessage>> _waiting = new();
    private volatile StatusMessage? _status;
    private int _requests;

    /// <param name="gone">Called once, on a thread of its own, when the holder or this session has ended.</param>
    /// <exception cref="HolderGoneException">The holder ended before it let this guest in.</exception>
    /// <exception cref="LinkException">It does not answer.</exception>
    public GuestSession(
        PortAddress address, Stream pipe, TimeSpan answerLimit, Action<LinkUpdate> post, Action<GuestSession> gone)
    {
        // The holder may itself be waiting for the robot's first answer.
        (_address, _post, _answerLimitMs) = (address, post, (long)answerLimit.TotalMilliseconds + HolderSilentMs);
        _pipe = new MessagePipe(pipe);
        _pipe.Start(Take, () =>
        {
            if (_status is not null) gone(this);
        });
        Await(_welcomed.Task);
        Background.Run("guest heartbeat", SendHeartbeats);
    }

    public RobotIdentity Identity => _status!.Identity;

    public bool IsLost => _status!.IsLost || _pipe.SilentMs > HolderSilentMs;

    public bool IsClosed => _pipe.IsClosed;

    public Armer Armer => _status!.Armer;

    private string HolderIsSilent =>
        $"{_address}: the biotrack command that holds the port{(_status is { } s ? $" (process {s.ProcessId})" : "")} "
        + "does not answer. Resume it or end it.";

    public void Halt() => _pipe.Send(new HaltMessage());

    /// <exception cref="HolderGoneException">The robot may or may not have obeyed.</exception>
    public Reply[] Ask(PacketKind kind, byte[][] payloads) => Request(id => new AskMessage(id, kind, payloads));

    public void BeginTransfer() => Request(id => new BeginTransferMessage(id));

    public void EndTransfer() => _pipe.Send(new EndTransferMessage());

    public Session Reserve() => throw new LinkException(
        $"{_address}: the port is busy: lockstep needs it alone, "
        + $"and another biotrack command (process {_status!.ProcessId}) is using it.");

    public void Release()
    {
        // A guest can reserve nothing.
    }

    public void Dispose() => _pipe.Dispose();

    private Reply[] Request(Func<int, PipeMessage> request)
    {
        int id = Interlocked.Increment(ref _requests);
        Task<AnswerMessage> answer = (_waiting[id] = new()).Task;
        _pipe.Send(request(id));
        Await(answer);
        return answer.Result.Error is { Length: > 0 } error ? throw new LinkException(error) : answer.Result.Replies;
    }

    /// <summary>The holder times the robot, so this waits for as long as the holder lives.</summary>
    private void Await(Task task)
    {
        while (!task.Wait(Session.HeartbeatMs / 4))
        {
            if (_pipe.IsIncompatible)
                throw new LinkException($"{_address}: the port is busy: another release of biotrack holds it.");
            if (_pipe.IsClosed && !task.IsCompleted) throw new HolderGoneException();
            if (_pipe.SilentMs <= _answerLimitMs) continue;

            // Hanging up keeps a holder that resumes from running on an order that has been given up.
            Dispose();
            throw new LinkException(HolderIsSilent);
        }
    }

    private void Take(PipeMessage message)
    {
        switch (message)
        {
            case StatusMessage status:
                _status = status;
                _welcomed.TrySetResult();
                break;
            case AnswerMessage answer when _waiting.TryRemove(answer.Id, out var waiting):
                waiting.SetResult(answer);
                break;
            case UpdateMessage { Update: not SettingUpdate { Setting: >= Setting.Count } and var update }:
                _post(update);
                break;
        }
    }

    private void SendHeartbeats()
    {
        for (bool wasSilent = false; !_pipe.IsClosed; Thread.Sleep(Session.HeartbeatMs))
        {
            bool silent = _pipe.SilentMs > HolderSilentMs;
            if (!silent) _pipe.Send(new AliveMessage());
            if (silent && !wasSilent) _post(new LinkNotice(LinkChange.Lost, HolderIsSilent));
            if (!silent && wasSilent) _post(LinkNotice.Restored(_address));
            wasSilent = silent;
        }
    }
}
