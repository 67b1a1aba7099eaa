using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Viewer;
using BioTrack.Sim.Tests.Cli.Logs;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Rendering;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BioTrack.Sim.Tests.Viewer;

[Collection(nameof(Browser))]
public sealed class ReportPageTests(Browser browser, LoggedChase chase) : IClassFixture<LoggedChase>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_simulated_chase_plays_to_its_end_with_nothing_else_loaded()
    {
        IPage page = await browser.OpenAsync(chase.Report);
        await page.ShowsAsync("h1", "rough, seed 1");
        await page.ShowsAsync("#facts", chase.Result.GetProperty("trace_hash").GetString()!);
        await Expect(page.Locator("tr.changed .value")).ToContainTextAsync(["60"]);
        string[] canvases = ["#arena", "#camera", "#plots"];
        Task<string[]> DrawingsAsync() => Task.WhenAll(canvases.Select(canvas => Browser.DrawingAsync(page, canvas)));
        string[] atStart = await DrawingsAsync();

        await page.SelectOptionAsync("#speed", "30");
        await page.ClickAsync("#play");

        await page.ReadsAsync("#clock", $"{chase.Ticks / 10.0:F1} s of {chase.Ticks / 10.0:F1} s");
        await page.ShowsAsync("#readings", $"True range{Tools.Entries<TruthEntry>(chase.Log)[^1].RangeM:F3}"[..^2]);
        Assert.Empty(atStart.Intersect(await DrawingsAsync()));
        await page.Locator("#plots").ClickAsync(new() { Position = new() { X = 5, Y = 50 } });
        await page.ShowsAsync("#clock", "0.1 s of");
        await page.SetViewportSizeAsync(360, 640);
        Assert.True(await page.FitsWidthAsync());
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task The_camera_shows_the_logged_pixels()
    {
        FrameEntry frame = Tools.Entries<FrameEntry>(chase.Log)[5];
        IPage page = await browser.OpenAsync($"{new Uri(chase.Report).AbsoluteUri}#t={frame.TimeNs / 1e9}");
        foreach (ILocator mark in await page.Locator("#camera-panel button").AllAsync()) await mark.ClickAsync();

        int[] shown = await page.Locator("#camera").EvaluateAsync<int[]>(
            $"c => [...c.getContext('2d').getImageData(21.5 * c.width / {FrameFormat.Width}, "
            + $"70.5 * c.height / {FrameFormat.Height}, 1, 1).data]");

        Paint logged = Yuv.ToPaint(Yuv.At(frame.Data, 21, 70));
        Assert.All(shown.Zip<int, int>([logged.Red, logged.Green, logged.Blue]),
            pair => Assert.InRange(pair.First - pair.Second, -1, 1));
    }

    [Fact]
    public async Task Motion_capture_adds_true_paths_bearing_error_and_capture_time_to_a_real_log()
    {
        // The robot holds the target to be 10° to its left. Overhead cameras, at their own rate, see it at 13°.
        const long startNs = 1_700_000_000 * LogEntry.NsPerS;
        const string markup = "</script><img src=x onerror=alert(1)>{{script}}";
        int[] values = new int[Field.Count];
        values[Field.ArmedBy] = (int)ArmedBy.Host;
        (values[Field.HasTarget], values[Field.Bearing], values[Field.Range]) = (1, 1000, 1000);
        using (var writer = LogWriter.Create(_folder["real.mcap"], new LogHeader("record", markup, "1.0.0")))
        {
            writer.Write(new EventEntry(markup) { TimeNs = startNs });
            for (int tick = 0; tick < 30; tick++)
                writer.Write(new TickEntry(tick, values) { TimeNs = startNs + (tick * 100 * LogEntry.NsPerMs) });
        }

        var seen = new TruthEntry(new Placement(0, 0, 77), new Placement(0, 1, 0));
        LogEntry[] measured =
        [
            .. Enumerable.Range(0, 100)
                .Select(frame => seen with { TimeNs = startNs + ((7 + (frame * 33)) * LogEntry.NsPerMs) }),
            new OutcomeEntry(Captured: true, TimeS: 2.5) { TimeNs = long.MaxValue },
        ];
        using (var log = LogReader.Open(_folder["real.mcap"])) Report.Write(log, _folder["scored.html"], measured);

        IPage page = await browser.OpenAsync(_folder["scored.html"]);
        await Expect(page.Locator("#verdict")).ToHaveTextAsync("Captured after 2.5 s");
        await Expect(page.Locator("#facts")).ToContainTextAsync("Bearing error, RMS3.0°");
        await Expect(page.Locator("#arena-frame")).ToHaveTextAsync("true paths");
        await Expect(page.Locator("#title")).ToHaveTextAsync(markup);
        await Expect(page.Locator("#events")).ToContainTextAsync(markup);

        CommandRun.Of("report", _folder["real.mcap"], "--from", "1", "--to", "2");
        await page.GotoAsync(new Uri(_folder["real.html"]).AbsoluteUri);
        await Expect(page.Locator("#clock")).ToHaveTextAsync("1.0 s of 2.0 s");
        await Expect(page.Locator("#arena-frame")).ToContainTextAsync("by the wheels");
        Assert.Empty(browser.Complaints);
        CommandRun.Of("report", _folder["real.mcap"], "--from", "60").AssertRefused("It lasts 2.9 s");
    }

    [Theory]
    [InlineData("simulated")]
    [InlineData("recorded")]
    [InlineData("history")]
    public async Task A_log_of_the_first_release_plays_without_the_fields_that_it_lacks(string name)
    {
        string log = Path.Join(SharedData.Checkout, "sim-harness", "Tests", "Cli", "Logs", "Released", $"{name}.mcap");
        CommandRun.Of("report", log, "--out", _folder["old.html"]);
        IPage page = await browser.OpenAsync(_folder["old.html"]);

        await page.Keyboard.PressAsync("End");

        await page.ShowsAsync("#readings", "Resemblance");
        await Expect(page.Locator("#show-horizon")).ToBeHiddenAsync();
        Assert.DoesNotMatch("Horizon,|rejected|NaN|undefined", await page.InnerTextAsync("main"));
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task A_baseline_with_no_telemetry_has_a_report_too()
    {
        CommandRun.Of("sim", "open", "--controller", "oracle", "--out", _folder.Root);

        IPage page = await browser.OpenAsync(_folder["report.html"]);

        await Expect(page.Locator("#readings")).ToContainTextAsync("TelemetrynoneTrue bearing");
        Assert.Empty(browser.Complaints);
    }
}
