using System.Threading.Channels;

namespace BioTrack.HostLink.Viewer.Live;

/// <summary>Hands messages to every open page, and tells a page that joins late what it has missed.</summary>
internal sealed class WebSocketBroadcaster
{
    /// <summary>A minute of ticks. A page that falls twice as far behind is dropped, and connects again.</summary>
    private const int Backlog = 600;

    private readonly Lock _lock = new();
    private readonly List<Channel<string>> _pages = [];
    private readonly OrderedDictionary<string, string> _retained = [];
    private readonly Queue<string> _buffered = new();

    /// <summary>Sends to the pages that are open now, and to no later one.</summary>
    public void Send(string message)
    {
        lock (_lock)
        {
            foreach (Channel<string> page in _pages)
                if (!page.Writer.TryWrite(message)) page.Writer.TryComplete();
        }
    }

    /// <summary>Also sends to pages that join while the message is recent.</summary>
    public void SendBuffered(string message)
    {
        lock (_lock)
        {
            _buffered.Enqueue(message);
            if (_buffered.Count > Backlog) _buffered.Dequeue();
            Send(message);
        }
    }

    /// <summary>Also sends to pages that join before the next message of its topic, however late.</summary>
    public void SendRetained(string topic, string message)
    {
        lock (_lock)
        {
            _retained[topic] = message;
            Send(message);
        }
    }

    /// <param name="caughtUp">The message that comes between the old ones and the new.</param>
    public Channel<string> Join(string caughtUp)
    {
        Channel<string> page = Channel.CreateBounded<string>(2 * Backlog);
        lock (_lock)
        {
            foreach (string message in _retained.Values.Concat(_buffered).Append(caughtUp))
                page.Writer.TryWrite(message);
            _pages.Add(page);
        }

        return page;
    }

    /// <summary>True if that was the last page.</summary>
    public bool Leave(Channel<string> page)
    {
        lock (_lock) return _pages.Remove(page) && _pages.Count == 0;
    }
}
