using BioTrack.Files;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Recording;

namespace BioTrack.HostLink.Viewer.Live;

/// <summary>
/// Fetches one snapshot at a time on a thread of its own: on a serial line it takes seconds, and steering must go on.
/// </summary>
/// <param name="progress">Told the fraction done. It is told 1 however the fetch ends.</param>
internal sealed class SnapshotFetcher(
    RobotClient robot, Recorder recorder, Action<double> progress, Action<PageAnswer> answer) : IDisposable
{
    /// <summary>Lets a page tell an answer about a snapshot, which all pages share, from the rest.</summary>
    private const string AnswerId = "snapshot";

    private Task _fetching = Task.CompletedTask;
    private volatile byte[]? _lastFrame;
    private volatile bool _closing;

    public byte[]? LastFrame => _lastFrame;

    /// <summary>Does nothing while a snapshot is on its way.</summary>
    public void Start()
    {
        if (_fetching.IsCompleted) _fetching = Task.Factory.StartNew(Run, TaskCreationOptions.LongRunning);
    }

    public void Dispose()
    {
        _closing = true;
        _fetching.Wait();
    }

    private void Run()
    {
        if (PageAnswer.Of(Fetch) is { } remark) answer(remark with { Id = AnswerId });
        progress(1);
    }

    private PageAnswer? Fetch()
    {
        Snapshot snapshot = robot.TakeSnapshot(fraction =>
        {
            if (_closing) throw new InputException("The snapshot was given up.");
            if (fraction < 1) progress(fraction);
        });
        _lastFrame = snapshot.Frame;
        recorder.Add(new SnapshotEntry(snapshot.Frame) { RobotTimeMs = snapshot.IsWhole ? snapshot.TimeMs : null });
        return snapshot.IsWhole
            ? null
            : new PageAnswer("This snapshot's rows come from several frames. Stop the robot for a whole one.");
    }
}
