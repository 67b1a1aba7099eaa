using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Recording;

namespace BioTrack.HostLink.Viewer.Live;

/// <summary>
/// Joins pages to a robot: what is recorded goes out to them, and their commands go to the <see cref="CommandQueue"/>.
/// </summary>
internal sealed class Dashboard : IDisposable
{
    /// <summary>Room for the largest settings file, in base 64.</summary>
    private const int LongestCommandBytes = 128 << 10;

    private readonly WebSocketBroadcaster _pages = new();
    private readonly LiveFeed _feed;
    private readonly SnapshotFetcher _snapshots;
    private readonly CommandQueue _commands;

    public Dashboard(RobotClient robot, Recorder recorder, LogHeader header)
    {
        _feed = new LiveFeed(_pages);
        _snapshots = new SnapshotFetcher(
            robot, recorder, fraction => _pages.Send(PageJson.Message("/fetching", new { Share = fraction })), Answer);
        _commands = new CommandQueue(robot, new CommandHandler(robot, _snapshots).Execute, Answer);
        _pages.SendRetained("/about", PageJson.Message("/about", header));
        recorder.Recorded += _feed.Add;
    }

    /// <summary>Talks to one page until it goes.</summary>
    public async Task ServeAsync(WebSocket socket, CancellationToken closing)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(closing);
        Channel<string> page = _pages.Join(_feed.CaughtUp());
        Task[] directions = [SendAsync(socket, page.Reader, over.Token), ReceiveAsync(socket, over.Token)];
        await Task.WhenAny(directions);
        await over.CancelAsync();

        // However a page goes, by closing or by a broken connection, its stop button goes with it.
        await Task.WhenAll(directions).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_pages.Leave(page)) _commands.StopIfArmedHere();
    }

    public void Dispose()
    {
        _commands.Dispose();
        _snapshots.Dispose();
    }

    private static async Task SendAsync(WebSocket socket, ChannelReader<string> messages, CancellationToken cancel)
    {
        await foreach (string message in messages.ReadAllAsync(cancel))
            await socket.SendAsync(
                Encoding.UTF8.GetBytes(message), WebSocketMessageType.Text, endOfMessage: true, cancel);
    }

    private async Task ReceiveAsync(WebSocket socket, CancellationToken cancel)
    {
        byte[] buffer = new byte[LongestCommandBytes];
        for (int length = 0; length < buffer.Length;)
        {
            ValueWebSocketReceiveResult part = await socket.ReceiveAsync(buffer.AsMemory(length), cancel);
            if (part.MessageType != WebSocketMessageType.Text) return;
            length += part.Count;
            if (!part.EndOfMessage) continue;
            PageCommand? command = JsonSerializer.Deserialize<PageCommand>(buffer.AsSpan(0, length), Topic.Json);
            _commands.Enqueue(command ?? throw new JsonException());
            length = 0;
        }
    }

    private void Answer(PageAnswer answer) => _pages.Send(PageJson.Message("/answer", answer));
}
