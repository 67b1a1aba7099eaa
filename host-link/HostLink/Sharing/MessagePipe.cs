using System.Collections.Concurrent;

namespace BioTrack.HostLink.Sharing;

/// <summary>Messages both ways over a pipe. Sending never waits, so a suspended command holds up no other.</summary>
internal sealed class MessagePipe(Stream pipe) : IDisposable
{
    /// <summary>About a minute of telemetry. A command that falls further behind is cut off.</summary>
    private const int MaxUnsent = 1024;

    private readonly BlockingCollection<byte[]> _unsent = new(MaxUnsent);
    private readonly Lock _closing = new();
    private long _heardAtMs = Environment.TickCount64;

    public bool IsClosed => _unsent.IsAddingCompleted;

    /// <summary>Whether it closed because the other end is of a release that speaks otherwise.</summary>
    public bool IsIncompatible { get; private set; }

    public long SilentMs => Environment.TickCount64 - Volatile.Read(ref _heardAtMs);

    /// <summary>Both callbacks run on the reading thread, and <paramref name="closed"/> runs last.</summary>
    public void Start(Action<PipeMessage> received, Action closed)
    {
        Background.Run("pipe writer", WriteUntilClosed);
        Background.Run("pipe reader", () =>
        {
            ReadUntilClosed(received);
            closed();
        });
    }

    /// <summary>Does nothing once the pipe is closed.</summary>
    public void Send(PipeMessage message)
    {
        byte[] bytes = MessageCodec.Encode(message);
        lock (_closing)
            if (!IsClosed && !_unsent.TryAdd(bytes)) Dispose();
    }

    public void Dispose()
    {
        lock (_closing) _unsent.CompleteAdding();
        pipe.Dispose();
    }

    private static bool MeansClosed(Exception e) =>
        e is IOException or InvalidOperationException or OperationCanceledException or InvalidDataException;

    private void ReadUntilClosed(Action<PipeMessage> received)
    {
        try
        {
            var reader = new BinaryReader(new BufferedStream(pipe));
            while (true)
            {
                PipeMessage message = MessageCodec.Decode(reader);
                Volatile.Write(ref _heardAtMs, Environment.TickCount64);
                received(message);
            }
        }
        catch (Exception e) when (MeansClosed(e))
        {
            IsIncompatible = e is InvalidDataException;
            Dispose();
        }
    }

    private void WriteUntilClosed()
    {
        try
        {
            foreach (byte[] bytes in _unsent.GetConsumingEnumerable()) pipe.Write(bytes);
        }
        catch (Exception e) when (MeansClosed(e))
        {
            // The reader meets the same end, after what is still to be read.
        }
    }
}
