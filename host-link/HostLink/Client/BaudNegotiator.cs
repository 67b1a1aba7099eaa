using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;

namespace BioTrack.HostLink.Client;

/// <summary>
/// Finds the fastest rate that the adapter, the cable and a robot in lockstep all manage. No rate can strand the two
/// ends apart: each goes back to its usual rate when it no longer hears the other.
/// </summary>
internal sealed class BaudNegotiator(Session session, int maxBaud)
{
    /// <summary>The limit of an FT232R or a CP2102N, of a CH340, and of a CP2102; then two for poor cables.</summary>
    public static readonly int[] Rates = [3_000_000, 2_000_000, 921_600, 460_800, 230_400];

    /// <summary>A rate passes if this many rows of a frame get through with at most so many sent again.</summary>
    private const int TrialRows = 32, MaxTrialRepeats = 8;

    /// <summary>The robot changes its rate once its reply has left, and may sleep before it notices.</summary>
    private const int SwitchMs = 30;

    private static readonly TimeSpan TrialLimit = TimeSpan.FromMilliseconds(700);

    private readonly Queue<int> _untried = new(Rates.Where(rate => rate <= maxBaud && rate > session.Channel.Baud));
    private int? _agreed;

    /// <summary>At first, and after a fall-back, while a rate is left to try.</summary>
    public bool IsDue => _untried.Count > 0 && session.Channel.Baud != _agreed;

    /// <summary>Tries each rate once in the session's life, fastest first. It overwrites the robot's frame.</summary>
    public void Negotiate()
    {
        int repeats = session.Requester.Repeats;
        while (_untried.TryDequeue(out int rate))
        {
            Status status = session.Ask(PacketKind.SetBaud, [Wire.Int(rate)])[0].Status;
            if (status == Status.Ok && session.Channel.TrySetBaud(rate) && PassesTrial())
            {
                _agreed = rate;
                break;
            }

            session.RestoreBaud();
            if (status is not (Status.Ok or Status.Invalid)) _untried.Clear();
        }

        session.Requester.ForgetLosses(repeats);
    }

    private bool PassesTrial()
    {
        Thread.Sleep(SwitchMs);
        if (session.TryAsk(PacketKind.Heartbeat, [[]], TrialLimit) is null) return false;

        // Every byte value comes up, so the trial has both the quickest and the slowest edges.
        byte[][] rows =
        [
            .. Enumerable.Range(0, TrialRows).Select(byte[] (row) =>
            [
                Payload.FrameBlock, (byte)row,
                .. Enumerable.Range(row * FrameFormat.RowBytes, FrameFormat.RowBytes).Select(value => (byte)value),
            ]),
        ];
        int repeats = session.Requester.Repeats;
        return session.TryAsk(PacketKind.WritePage, rows, TrialLimit) is not null
            && session.Requester.Repeats - repeats <= MaxTrialRepeats;
    }
}
