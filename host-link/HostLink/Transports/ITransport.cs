namespace BioTrack.HostLink.Transports;

/// <summary>A line that carries bytes both ways. One thread reads while another writes.</summary>
internal interface ITransport : IDisposable
{
    /// <summary>Returns what has arrived, after a short wait if nothing has; it may be nothing.</summary>
    /// <exception cref="IOException">The line is gone.</exception>
    int Read(byte[] buffer);

    /// <exception cref="IOException">The line is gone.</exception>
    void Write(byte[] bytes, int count);
}
