using System.Collections.Concurrent;
using System.Threading.Channels;

namespace BioTrack.MotionCapture.Live;

/// <summary>
/// Hands events to every client without ever waiting for one. A client that falls far behind is cut off, because one
/// that silently missed a Death would keep that object for ever.
/// </summary>
internal sealed class EventBroadcaster
{
    public const int MaxWaitingEvents = 4096;

    private readonly ConcurrentDictionary<ChannelReader<byte[]>, ChannelWriter<byte[]>> clients = [];

    /// <summary>The events from now on, until <see cref="Unsubscribe"/> or <see cref="EndAll"/>.</summary>
    public ChannelReader<byte[]> Subscribe()
    {
        var channel = Channel.CreateBounded<byte[]>(MaxWaitingEvents);
        clients[channel.Reader] = channel.Writer;
        return channel.Reader;
    }

    public void Unsubscribe(ChannelReader<byte[]> client)
    {
        if (clients.TryRemove(client, out ChannelWriter<byte[]>? writer)) writer.TryComplete();
    }

    public void Send(byte[] message)
    {
        foreach ((ChannelReader<byte[]> client, ChannelWriter<byte[]> writer) in clients)
            if (!writer.TryWrite(message)) Unsubscribe(client);
    }

    public void EndAll()
    {
        foreach (ChannelReader<byte[]> client in clients.Keys) Unsubscribe(client);
    }
}
