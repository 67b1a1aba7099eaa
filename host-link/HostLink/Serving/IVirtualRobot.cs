namespace BioTrack.HostLink.Serving;

/// <summary>Whatever stands in for a board behind a served port.</summary>
internal interface IVirtualRobot
{
    /// <summary>Runs in real time, and returns when cancelled.</summary>
    void Run(IServedPort port, CancellationToken cancel);
}
