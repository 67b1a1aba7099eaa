using BioTrack.Core.Link.Protocol;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Client;

/// <summary>An intact packet, copied out of the reader.</summary>
internal sealed record ReceivedPacket(int Version, PacketKind Kind, int Sequence, byte[] Payload)
{
    public static ReceivedPacket From(PacketReader reader) =>
        new(
            reader.Version,
            reader.Kind,
            reader.Sequence,
            reader.Bytes.AsSpan(reader.PayloadAt, reader.PayloadLength).ToArray());
}

/// <summary>A transport as packets. It has the port's only reader, and may reopen a port that goes away.</summary>
internal sealed class PacketChannel : IDisposable
{
    private const int BufferBytes = 4096, ReopenMs = 250;

    private readonly Func<ITransport> _open;
    private readonly Action<ReceivedPacket> _deliver;
    private readonly PacketReader _reader = new(Crc32Checksum.Instance, BufferBytes);
    private readonly ManualResetEventSlim _closing = new();
    private readonly Lock _writing = new();
    private readonly Thread _thread;
    private ITransport? _transport;
    private volatile string? _fault;

    /// <param name="deliver">Called on the reading thread.</param>
    /// <param name="reopens">False leaves a port that went away closed for good.</param>
    /// <exception cref="LinkException">The port is missing, busy or forbidden.</exception>
    public PacketChannel(Func<ITransport> open, Action<ReceivedPacket> deliver, bool reopens = true)
    {
        (_open, Reopens, _deliver, _transport) = (open, reopens, deliver, open());
        _thread = new Thread(ReadUntilClosed) { IsBackground = true, Name = "link reader" };
    }

    /// <summary>Why the port is closed, while it is.</summary>
    public string? Fault => _fault?.TrimEnd('.');

    public bool Reopens { get; }

    public long ReceivedBytes { get; private set; }

    public bool HadOnlyText { get; private set; } = true;

    /// <summary>Boot text, noise and damaged packets.</summary>
    public int SkippedBytes => _reader.SkippedBytes;

    /// <summary>Null unless a serial port is open.</summary>
    public int? Baud => _transport?.Baud;

    public bool TrySetBaud(int baud)
    {
        lock (_writing) return _transport?.TrySetBaud(baud) ?? false;
    }

    public void Start() => _thread.Start();

    /// <summary>While the port is away the bytes are dropped: whoever needs an answer asks again.</summary>
    public void Send(byte[] bytes)
    {
        lock (_writing)
        {
            try
            {
                if (_fault is null) _transport?.Write(bytes, bytes.Length);
            }
            catch (IOException e)
            {
                _fault = e.Message;
            }
        }
    }

    /// <summary>Has the port closed and opened anew.</summary>
    public void Reopen(string why) => _fault ??= why;

    public void Dispose()
    {
        _closing.Set();
        _thread.Join();
        _closing.Dispose();
    }

    private void ReadUntilClosed()
    {
        byte[] buffer = new byte[BufferBytes];
        while (!_closing.IsSet)
        {
            try
            {
                if (_fault is null) Take(buffer, _transport!.Read(buffer));
                else TryReopen();
            }
            catch (IOException e)
            {
                _fault = e.Message;
            }
        }

        Close();
    }

    private void Take(byte[] buffer, int count)
    {
        ReceivedBytes += count;
        HadOnlyText &= !buffer.AsSpan(0, count).ContainsAnyExceptInRange((byte)'\t', (byte)'~');
        for (int taken = 0; taken < count;)
        {
            taken += _reader.Append(buffer, taken, count - taken);
            _reader.SearchBudget = int.MaxValue;
            while (_reader.Next()) _deliver(ReceivedPacket.From(_reader));
        }
    }

    private void TryReopen()
    {
        Close();
        if (_closing.Wait(ReopenMs) || !Reopens) return;
        try
        {
            ITransport transport = _open();
            lock (_writing) (_transport, _fault) = (transport, null);
        }
        catch (LinkException)
        {
            // Still away. The first fault stays, since it says what happened.
        }
    }

    private void Close()
    {
        lock (_writing)
        {
            _transport?.Dispose();
            _transport = null;
        }
    }
}
