using System.Collections.Concurrent;
using BioTrack.Sim.Tests.Cli.Logs;
using Microsoft.Playwright;

namespace BioTrack.Sim.Tests.Viewer;

/// <summary>The tests of pages share one Chromium.</summary>
[CollectionDefinition(nameof(Browser))]
public sealed class Browser : ICollectionFixture<Browser>, IAsyncDisposable
{
    private static readonly string[] Quiet =
        ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync"];

    private IPlaywright? _playwright;
    private IBrowser? _chromium;

    /// <summary>The errors of the page last opened, and whatever it has loaded beyond itself.</summary>
    public List<string> Complaints { get; private set; } = [];

    /// <summary>What the page last opened has sent through its WebSocket.</summary>
    public ConcurrentQueue<string> Sent { get; private set; } = [];

    /// <param name="firstScript">Runs before the page's own script.</param>
    public async Task<IPage> OpenAsync(string address, string? firstScript = null)
    {
        string program = Tools.Find("chromium", "chromium-browser", "google-chrome");
        _playwright ??= await Playwright.CreateAsync();
        _chromium ??= await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = Quiet });
        foreach (IBrowserContext earlier in _chromium.Contexts.ToList()) await earlier.CloseAsync();

        IPage page = await _chromium.NewPageAsync(new() { ViewportSize = new() { Width = 1100, Height = 800 } });
        List<string> complaints = Complaints = [];
        Assertions.SetDefaultExpectTimeout(30_000);
        page.PageError += (_, error) => complaints.Add(error);
        page.Console += (_, message) => complaints.AddRange(message.Type == "error" ? [message.Text] : []);
        page.Request += (_, request) => complaints.AddRange(request.IsNavigationRequest ? [] : [request.Url]);
        ConcurrentQueue<string> sent = Sent = [];
        page.WebSocket += (_, socket) => socket.FrameSent += (_, frame) => sent.Enqueue(frame.Text ?? "");
        if (firstScript is not null) await page.AddInitScriptAsync(firstScript);
        await page.GotoAsync(new Uri(address).AbsoluteUri);
        return page;
    }

    /// <summary>Differs whenever the drawing does.</summary>
    public static Task<string> DrawingAsync(IPage page, string canvas) =>
        page.Locator(canvas).EvaluateAsync<string>("canvas => canvas.toDataURL()");

    public async ValueTask DisposeAsync()
    {
        if (_chromium is not null) await _chromium.DisposeAsync();
        _playwright?.Dispose();
    }
}
