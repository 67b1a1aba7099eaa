using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Recording;

namespace BioTrack.HostLink.Viewer.Live;

/// <summary>
/// Joins pages to a robot: what is recorded goes out to them, and their orders go to the <see cref="CommandQueue"/>.
/// </summary>
internal sealed class Dashboard : IDisposable
{
    private const int LongestOrderBytes = 1024;

    private readonly WebSocketBroadcaster _pages = new();
    private readonly CommandQueue _commands;
    private long? _startNs;

    public Dashboard(RobotClient robot, Recorder recorder, LogHeader header)
    {
        _commands = new CommandQueue(robot, recorder, (topic, data) => _pages.Send(PageJson.Message(topic, data), topic));
        _pages.Send(PageJson.Message("/about", header), "/about");
        recorder.Recorded += Show;
    }

    /// <summary>Talks to one page until it goes.</summary>
    public async Task ServeAsync(WebSocket socket, CancellationToken closing)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(closing);
        Channel<string> page = _pages.Join();
        Task[] directions = [SendAsync(socket, page.Reader, over.Token), ReceiveAsync(socket, over.Token)];
        await Task.WhenAny(directions);
        await over.CancelAsync();

        // However a page goes, by closing or by a broken connection, its stop button goes with it.
        await Task.WhenAll(directions).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_pages.Leave(page)) _commands.Abandon();
    }

    public void Dispose() => _commands.Dispose();

    private static async Task SendAsync(WebSocket socket, ChannelReader<string> messages, CancellationToken cancel)
    {
        await foreach (string message in messages.ReadAllAsync(cancel))
            await socket.SendAsync(
                Encoding.UTF8.GetBytes(message), WebSocketMessageType.Text, endOfMessage: true, cancel);
    }

    private async Task ReceiveAsync(WebSocket socket, CancellationToken cancel)
    {
        byte[] buffer = new byte[LongestOrderBytes];
        for (int length = 0; length < buffer.Length;)
        {
            ValueWebSocketReceiveResult part = await socket.ReceiveAsync(buffer.AsMemory(length), cancel);
            if (part.MessageType != WebSocketMessageType.Text) return;
            length += part.Count;
            if (!part.EndOfMessage) continue;
            _commands.Take(
                JsonSerializer.Deserialize<Order>(buffer.AsSpan(0, length), Topic.Json) ?? throw new JsonException());
            length = 0;
        }
    }

    private void Show(LogEntry entry)
    {
        if (entry is AdvisorsEntry) return;
        _startNs ??= entry.TimeNs;
        string message = PageJson.Message(entry, (double)(entry.TimeNs - _startNs.Value) / LogEntry.NsPerS);
        _pages.Send(message, entry is SettingsEntry or SnapshotEntry ? Topic.Of(entry).Name : null);
    }
}
