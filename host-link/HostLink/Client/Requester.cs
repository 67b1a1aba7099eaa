using System.Collections.Concurrent;
using System.Diagnostics;
using BioTrack.Core.Link.Protocol;

namespace BioTrack.HostLink.Client;

/// <param name="Data">What follows the status.</param>
internal sealed record Reply(int Sequence, Status Status, byte[] Data);

/// <summary>
/// Sends requests until answered, with no more under way than the robot's receive ring holds. Until the line has lost
/// something, a late reply is taken for a slow one: a short probe goes out, and only its answer proves a loss.
/// </summary>
internal sealed class Requester(Action<byte[]> send) : IDisposable
{
    /// <summary>Heartbeats and a stop may join the requests in the ring.</summary>
    private const int RingReserveBytes = 4 * Packet.OverheadBytes;

    /// <summary>A whole tick, and the longest request and reply at 38,400 baud.</summary>
    private const double LongestWaitMs = 250;

    private const double ShortestWaitMs = 5, WaitsPerRoundTrip = 3, Smoothing = 0.1;
    private const int UnclaimedReplies = 256;

    /// <summary>One probe can overtake a step, whose reply waits for its tick. A second, sent later, cannot.</summary>
    private const int ProbesToProveLoss = 2;

    private readonly BlockingCollection<Reply> _replies = new(UnclaimedReplies);
    private readonly ConcurrentDictionary<int, Action> _watched = new();

    // The robot compares the numbers of commands, so queries, of which a transfer has thousands, count apart.
    private int _command = Random.Shared.Next(), _query = Random.Shared.Next();
    private double _roundTripMs = LongestWaitMs / WaitsPerRoundTrip;
    private bool _hasLost;
    private volatile bool _closed;

    public int RingBytes { get; set; } = 256;

    /// <summary>In lockstep no tick comes between a page and its answer, so a loss shows sooner.</summary>
    public bool AnswersPromptly { get; set; }

    /// <summary>How many requests were sent again.</summary>
    public int Repeats { get; private set; }

    /// <summary>Call on the reading thread.</summary>
    public void Take(Reply reply)
    {
        if (reply.Status == Status.Ok && _watched.TryRemove(reply.Sequence, out Action? obeyed)) obeyed();
        _replies.TryAdd(reply);
    }

    /// <summary>
    /// Asks with each payload and returns the replies in order, or null if for <paramref name="limit"/> none came. One
    /// thread at a time may ask, and only queries may come several at once.
    /// </summary>
    /// <param name="obeyed">Runs on the reading thread, as soon as the first request is acknowledged.</param>
    public Reply[]? Ask(PacketKind kind, byte[][] payloads, TimeSpan limit, Action? obeyed = null)
    {
        while (_replies.TryTake(out _)) { }
        var answers = new Reply[payloads.Length];
        var unsent = new Queue<Request>(payloads.Select((payload, index) => NewRequest(kind, payload, index)));
        _watched.Clear();
        if (obeyed is not null) _watched[unsent.Peek().Sequence] = obeyed;
        var underWay = new List<Request>();
        long progressAt = Stopwatch.GetTimestamp();
        Request? probe = null;
        for (int silences = 0, probesAnswered = 0; unsent.Count + underWay.Count > 0;)
        {
            SendWhatFits(unsent, underWay);
            Reply? reply = AwaitReply(underWay, probe, WaitMs(kind, silences));
            if (reply is null)
            {
                if (_closed || Stopwatch.GetElapsedTime(progressAt) > limit) return null;
                silences++;
                if (_hasLost || kind is PacketKind.Hello or PacketKind.Stop) GiveUp(underWay, underWay.Count, unsent);
                else send((probe ??= NewProbe()).Bytes);
            }
            else if (reply.Sequence != probe?.Sequence)
            {
                answers[Settle(kind, reply, underWay, unsent)] = reply;
                (silences, probe, probesAnswered, progressAt) = (0, null, 0, Stopwatch.GetTimestamp());
            }
            else if (++probesAnswered < ProbesToProveLoss)
            {
                send((probe = NewProbe()).Bytes);
            }
            else
            {
                (_hasLost, probe) = (true, null);
                GiveUp(underWay, underWay.Count, unsent);
            }
        }

        return answers;
    }

    /// <summary>For losses that say nothing of the line, such as those at a baud rate on trial.</summary>
    public void ForgetLosses(int repeatsBefore) => (Repeats, _hasLost) = (repeatsBefore, false);

    /// <summary>Call once no more replies are taken. A thread that is still asking gives up.</summary>
    public void Dispose()
    {
        _closed = true;
        _replies.CompleteAdding();
    }

    /// <summary>Takes an answered request off those under way, and returns its place among the payloads.</summary>
    private int Settle(PacketKind kind, Reply reply, List<Request> underWay, Queue<Request> unsent)
    {
        int place = underWay.FindIndex(request => request.Sequence == reply.Sequence);
        Request answered = underWay[place];
        underWay.RemoveAt(place);
        if (answered.Sendings > 1) return answered.Index;
        if (kind == PacketKind.WritePage) _roundTripMs += Smoothing * (MsSince(answered.SentAt) - _roundTripMs);

        // The line keeps order, so whatever was sent before a request that is answered at first asking is lost.
        _hasLost |= place > 0;
        GiveUp(underWay, place, unsent);
        return answered.Index;
    }

    /// <summary>A short query that every release answers, in lockstep or not.</summary>
    private Request NewProbe() => NewRequest(PacketKind.GetSettings, Wire.Short(0), 0);

    /// <summary>
    /// Commands take even numbers and queries odd ones, so no reply can be taken for another's. 0 is for neither.
    /// </summary>
    private Request NewRequest(PacketKind kind, byte[] payload, int index)
    {
        bool isCounted = kind is PacketKind.Hello or >= PacketKind.Arm;
        int sequence;
        do sequence = (isCounted ? 2 * ++_command : (2 * ++_query) + 1) & Packet.SequenceMask;
        while (sequence == 0);
        return new Request(index, sequence, Wire.Encode(kind, sequence, payload));
    }

    private double WaitMs(PacketKind kind, int silences) => AnswersPromptly && _hasLost && kind != PacketKind.Step
        ? Math.Min(LongestWaitMs, (ShortestWaitMs + (WaitsPerRoundTrip * _roundTripMs)) * Math.Pow(2, silences))
        : LongestWaitMs;

    private void SendWhatFits(Queue<Request> unsent, List<Request> underWay)
    {
        int room = RingBytes - RingReserveBytes - underWay.Sum(request => request.Bytes.Length);
        var batch = new List<byte>();
        while (unsent.TryPeek(out Request? next) && (underWay.Count == 0 || batch.Count + next.Bytes.Length <= room))
        {
            underWay.Add(unsent.Dequeue());
            batch.AddRange(next.Bytes);
            next.SentAt = Stopwatch.GetTimestamp();
            if (next.Sendings++ > 0) Repeats++;
        }

        if (batch.Count > 0) send([.. batch]);
    }

    private Reply? AwaitReply(List<Request> underWay, Request? probe, double waitMs)
    {
        long start = Stopwatch.GetTimestamp();
        while (_replies.TryTake(out Reply? reply, (int)Math.Max(0, waitMs - MsSince(start))))
            if (reply.Sequence == probe?.Sequence || underWay.Exists(request => request.Sequence == reply.Sequence))
                return reply;
        return null;
    }

    private static double MsSince(long timestamp) => Stopwatch.GetElapsedTime(timestamp).TotalMilliseconds;

    private static void GiveUp(List<Request> underWay, int count, Queue<Request> unsent)
    {
        foreach (Request request in underWay.Take(count)) unsent.Enqueue(request);
        underWay.RemoveRange(0, count);
    }

    private sealed record Request(int Index, int Sequence, byte[] Bytes)
    {
        public int Sendings { get; set; }
        public long SentAt { get; set; }
    }
}
