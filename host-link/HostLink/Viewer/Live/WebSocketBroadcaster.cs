using System.Threading.Channels;

namespace BioTrack.HostLink.Viewer.Live;

/// <summary>Hands messages to every open page, and tells a page that joins late what it has missed.</summary>
internal sealed class WebSocketBroadcaster
{
    /// <summary>A minute of ticks. A page that falls twice as far behind is dropped, and connects again.</summary>
    private const int Backlog = 600;

    private readonly Lock _lock = new();
    private readonly List<Channel<string>> _pages = [];
    private readonly OrderedDictionary<string, string> _standing = [];
    private readonly Queue<string> _recent = new();

    /// <param name="standsFor">Names a message that holds until the next of that name, however old it is.</param>
    public void Send(string message, string? standsFor = null)
    {
        lock (_lock)
        {
            if (standsFor is not null) _standing[standsFor] = message;
            else _recent.Enqueue(message);
            if (_recent.Count > Backlog) _recent.Dequeue();
            foreach (Channel<string> page in _pages)
                if (!page.Writer.TryWrite(message)) page.Writer.TryComplete();
        }
    }

    public Channel<string> Join()
    {
        Channel<string> page = Channel.CreateBounded<string>(2 * Backlog);
        lock (_lock)
        {
            foreach (string message in _standing.Values.Concat(_recent)) page.Writer.TryWrite(message);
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
