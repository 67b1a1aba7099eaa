namespace BioTrack.Esp32.Camera;

/// <summary>Learns how long the camera takes for a picture, to date each one and to tell late from dead.</summary>
internal sealed class CaptureTimer
{
    /// <summary>Two looks at the done flag this close together time the end of a capture.</summary>
    private const int PromptLookMs = 20;

    /// <summary>The shortest wait. With the readout, a dead camera of 10 frames/s is noticed in two periods.</summary>
    private const int LeastWaitMs = 180;

    /// <summary>A capture is late after 5/4 of the longest of late, and this much more.</summary>
    private const int MarginMs = 30;

    /// <summary>One long capture is forgotten by a sixteenth with each shorter one.</summary>
    private const int DecayShift = 4;

    private int _startedMs, _lookedMs, _timedMs, _longestMs;

    /// <summary>
    /// When the last finished picture was taken. The camera does not say: it is the capture's middle.
    /// </summary>
    public int TakenMs { get; private set; }

    public void Start(int nowMs) => _startedMs = _lookedMs = nowMs;

    /// <summary>Call when a look finds the capture still running.</summary>
    public void Continue(int nowMs) => _lookedMs = nowMs;

    public void Finish(int nowMs)
    {
        // A capture that ended during a tick was shorter than the wait for it. The last one timed is the better guess.
        int waitedMs = nowMs - _startedMs, leastMs = _lookedMs - _startedMs;
        if (nowMs - _lookedMs <= PromptLookMs) _timedMs = (leastMs + waitedMs) / 2;
        int durationMs = _timedMs < leastMs ? leastMs : _timedMs > waitedMs ? waitedMs : _timedMs;
        TakenMs = _startedMs + durationMs / 2;
        _longestMs = durationMs > _longestMs ? durationMs : _longestMs - ((_longestMs - durationMs) >> DecayShift);
    }

    public bool IsLate(int nowMs)
    {
        int waitedMs = nowMs - _startedMs;
        return waitedMs >= LeastWaitMs && waitedMs >= _longestMs + _longestMs / 4 + MarginMs;
    }
}
