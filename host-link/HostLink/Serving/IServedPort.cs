using BioTrack.Core.Link.Protocol;

namespace BioTrack.HostLink.Serving;

/// <summary>
/// The robot's end of a line on this computer. As on a wire, what is written while nobody listens is lost.
/// </summary>
internal interface IServedPort : ILine, IDisposable
{
    /// <summary>What a host gives as --port.</summary>
    string Address { get; }

    /// <summary>Sleeps until bytes may have arrived, or for this long.</summary>
    void Wait(int milliseconds);
}
