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
    public async Task The_report_plays_steps_and_seeks_with_nothing_else_loaded()
    {
        IPage page = await browser.OpenAsync(chase.Report);
        await Expect(page.Locator("h1")).ToContainTextAsync("rough, seed 1");
        await Expect(page.Locator("#facts")).ToContainTextAsync(chase.Result.GetProperty("trace_hash").GetString()!);
        await Expect(page.Locator("tr.changed")).ToContainTextAsync("pursue.lead_percent60");
        string[] canvases = ["#arena", "#camera", "#plots"];
        string[] atStart = await Task.WhenAll(canvases.Select(canvas => Browser.DrawingAsync(page, canvas)));

        await page.Keyboard.PressAsync("ArrowRight");
        await Expect(page.Locator("#clock")).ToContainTextAsync("0.2 s of");
        await page.SelectOptionAsync("#speed", "30");
        await page.ClickAsync("#play");

        await Expect(page.Locator("#clock")).ToHaveTextAsync($"{chase.Ticks / 10.0:F1} s of {chase.Ticks / 10.0:F1} s");
        await Expect(page.Locator("#readings"))
            .ToContainTextAsync($"True range{Tools.Entries<TruthEntry>(chase.Log)[^1].RangeM:F2}"[..^1]);
        Assert.Empty(
            atStart.Intersect(await Task.WhenAll(canvases.Select(canvas => Browser.DrawingAsync(page, canvas)))));
        await page.Locator("#plots").ClickAsync(new() { Position = new() { X = 5, Y = 50 } });
        await Expect(page.Locator("#clock")).ToContainTextAsync("0.1 s of");
        Assert.Empty(browser.Complaints);
    }

    [Theory]
    [InlineData("#show-fovea", Field.FoveaWidth)]
    [InlineData("#show-motion", Field.MotionResponse)]
    public async Task The_camera_shows_the_logged_pixels_under_what_the_robot_found(string overlay, int field)
    {
        // With no colours known, both ESTMD and the fovea have work to do.
        CommandRun.Of("sim", "drab", "--out", _folder.Root);
        List<LogEntry> entries = Tools.Entries<LogEntry>(_folder["run.mcap"]);
        long timeNs = entries.OfType<TickEntry>().First(tick => tick.Values[field] > 0).TimeNs;
        IPage page = await browser.OpenAsync($"{new Uri(_folder["report.html"]).AbsoluteUri}#t={timeNs / 1e9}");

        // The upper rows are left out, since they only point at the response.
        Task<string> LowerRows() => page.Locator("#camera").EvaluateAsync<string>(
            "c => `${c.getContext('2d').getImageData(0, c.height / 8, c.width, c.height)"
            + ".data.reduce((sum, level) => sum + level)}`");
        string with = await LowerRows();
        await page.UncheckAsync(overlay);
        Assert.NotEqual(with, await LowerRows());

        await page.UncheckAsync("#show-estimate");
        await page.UncheckAsync("#show-fovea");
        int[] shown = await page.Locator("#camera").EvaluateAsync<int[]>(
            $"c => [...c.getContext('2d').getImageData(21.5 * c.width / {FrameFormat.Width}, "
            + $"70.5 * c.height / {FrameFormat.Height}, 1, 1).data]");
        Paint logged =
            Yuv.ToPaint(Yuv.At(entries.OfType<FrameEntry>().Single(frame => frame.TimeNs == timeNs).Data, 21, 70));
        Assert.All(shown.Zip<int, int>([logged.Red, logged.Green, logged.Blue]),
            pair => Assert.InRange(pair.First - pair.Second, -1, 1));
    }

    [Fact]
    public async Task A_referee_adds_true_paths_bearing_error_and_capture_time_to_a_real_log()
    {
        // The robot holds the target to be 10° to its left. The referee's cameras, at their own rate, see it at 13°.
        const long startNs = 1_700_000_000 * LogEntry.NsPerS;
        const string markup = "</script><img src=x onerror=alert(1)>{{script}}";
        int[] values = new int[Field.Count];
        (values[Field.HasTarget], values[Field.Bearing], values[Field.Range]) = (1, 1000, 1000);
        using (var writer = LogWriter.Create(_folder["real.mcap"], new LogHeader("record", markup, "1.0.0")))
        {
            writer.Write(new EventEntry(markup) { TimeNs = startNs });
            for (int tick = 0; tick < 30; tick++)
                writer.Write(new TickEntry(tick, values) { TimeNs = startNs + (tick * 100 * LogEntry.NsPerMs) });
        }

        var seen = new TruthEntry(new Placement(0, 0, 77), new Placement(0, 1, 0));
        LogEntry[] refereed =
        [
            .. Enumerable.Range(0, 100)
                .Select(frame => seen with { TimeNs = startNs + ((7 + (frame * 33)) * LogEntry.NsPerMs) }),
            new OutcomeEntry(Captured: true, TimeS: 2.5) { TimeNs = long.MaxValue },
        ];
        using (var log = LogReader.Open(_folder["real.mcap"])) Report.Write(log, _folder["scored.html"], refereed);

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

    [Fact]
    public async Task A_rival_with_no_telemetry_has_a_report_too()
    {
        CommandRun.Of("sim", "open", "--controller", "oracle", "--out", _folder.Root);

        IPage page = await browser.OpenAsync(_folder["report.html"]);

        await Expect(page.Locator("#readings")).ToContainTextAsync("TelemetrynoneTrue bearing");
        Assert.Empty(browser.Complaints);
    }
}
