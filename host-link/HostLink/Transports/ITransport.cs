namespace BioTrack.HostLink.Transports;

/// <summary>A line that carries bytes both ways. One thread reads while another writes.</summary>
internal interface ITransport : IDisposable
{
    /// <summary>Null unless this is a serial port.</summary>
    int? Baud => null;

    /// <summary>False, with the rate as it was, if the port does not take this one.</summary>
    bool TrySetBaud(int baud) => false;

    /// <summary>Returns what has arrived, after a short wait if nothing has; it may be nothing.</summary>
    /// <exception cref="IOException">The line is gone.</exception>
    int Read(byte[] buffer);

    /// <exception cref="IOException">The line is gone.</exception>
    void Write(byte[] bytes, int count);
}
