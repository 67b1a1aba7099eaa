using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BioTrack.Sim.Tests.Viewer;

[Collection(nameof(Browser))]
public sealed class ReportTimeTests(Browser browser) : IDisposable
{
    private static readonly TruthEntry InSight = new(new Placement(0, 0, 0), new Placement(1, 0, 0));
    private static readonly TruthEntry Hidden = InSight with { Hidden = true };

    private readonly ScriptedLog _log = new();

    public void Dispose() => _log.Dispose();

    [Fact]
    public async Task The_plots_shade_just_the_hidden_time_that_the_outcome_counts()
    {
        _log.Tick(30, Hidden).Tick(10, InSight).Tick(15, Hidden).Tick(20, InSight).Tick(5, Hidden).Tick(21, InSight);
        IPage page = await browser.OpenAsync(_log.Add(new OutcomeEntry(true, 10) { HiddenS = 2 }).Report());

        // Solid shading has the same colour in two rows, where hatching does not.
        double shadedS = await page.Locator("#plots").EvaluateAsync<double>(
            """
            canvas => {
              const opacity = y => canvas.getContext('2d').getImageData(0, y, canvas.width, 1).data
                .filter((_, at) => at % 4 === 3);
              const [rows, axisPx] = [[30, 33, 36].map(opacity), opacity(20).filter(level => level > 100).length];
              return 10 * rows[0].filter((_, x) => rows.every(row => row[x] > 50 && row[x] < 60)).length / axisPx;
            }
            """);

        Assert.InRange(shadedS, 1.85, 2.1);
        await page.ReadsAsync("#hidden-key", "hidden, 2.0 s");
        await page.ShowsAsync("#hidden-earlier-key", "3.0 s, not counted");
    }

    [Fact]
    public async Task The_clock_names_the_tick_on_show_and_plays_at_the_chosen_speed_however_slow_the_drawing()
    {
        for (int tick = 0; tick <= 300; tick++) _log.Set((Field.MotionResponse, tick)).Tick();

        // The page's time passes only as it draws, and each canvas takes 50 ms.
        IPage page = await browser.OpenAsync(
            _log.Report(),
            """
            let nowMs = 0;
            const { getContext } = HTMLCanvasElement.prototype;
            HTMLCanvasElement.prototype.getContext = function (kind) {
              nowMs += 50;
              return getContext.call(this, kind);
            };
            performance.now = () => nowMs;
            window.requestAnimationFrame = callback => { window.nextFrame = callback; };
            """);

        await page.SeekAsync(1.29);
        await page.ReadsAsync("#clock", "1.2 s of 30.0 s");
        await page.ShowsAsync("#readings", "ESTMD response12");

        foreach (double speed in (double[])[1, 4])
        {
            await page.Locator("#speed").EvaluateAsync("(s, v) => { s.value = v; s.onchange(); }", speed);
            double playedOverPassed = await page.EvaluateAsync<double>(
                """
                () => {
                  const [play, seek] = ['play', 'seek'].map(id => document.getElementById(id));
                  const [startS, startMs] = [seek.valueAsNumber, performance.now()];
                  play.click();
                  for (let frame = 0; frame < 10; frame++) nextFrame();
                  const passedMs = performance.now() - startMs;
                  nextFrame();
                  play.click();
                  return 1000 * (seek.valueAsNumber - startS) / passedMs;
                }
                """);
            Assert.Equal(speed, playedOverPassed, 0.001);
        }
    }

    [Fact]
    public async Task Losses_and_finds_are_listed_and_a_click_or_a_key_goes_to_each()
    {
        _log.In(Mode.Search).Tick(10).In(Mode.Pursue).Tick(10).In(Mode.BackOff).Tick(5).In(Mode.Pursue).Tick(5);
        _log.Add(new EventEntry("mode: recover")).In(Mode.Recover).Tick(4).In(Mode.Encircle).Tick(8);
        IPage page = await browser.OpenAsync(_log.In(Mode.Pursue).Tick(9).Report());

        await Expect(page.Locator("#events li")).ToHaveTextAsync(
            ["1.0 sFound the target", "3.0 sLost the target", "4.2 sFound it again after 1.2 s"]);
        await page.ShowsAsync("#facts", "Losses1");
        await page.GetByText("Lost the target").ClickAsync();
        await page.ShowsAsync("#clock", "3.0 s of");
        await page.ShowsAsync("#readings", "Moderecover");
        foreach ((string key, string time) in ((string, string)[])[("n", "4.2"), ("p", "3.0"), ("p", "1.0")])
        {
            await page.Keyboard.PressAsync(key);
            await page.ShowsAsync("#clock", $"{time} s of");
            await page.ShowsAsync("#events [aria-current]", time);
        }

        await page.ClickAsync("#show-modes");
        await page.ShowsAsync("#events", "mode: recover");
    }

    [Fact]
    public async Task Keys_do_the_same_whichever_control_has_the_focus()
    {
        // Time stands still, so only the keys move it.
        IPage page = await browser.OpenAsync(_log.In(Mode.Pursue).Tick(51).Report(), "performance.now = () => 0;");
        string[] controls = ["#play", "#back", "#seek", "#speed", "#add-plot", "#show-fovea", "#events button"];

        foreach (string control in controls)
        {
            await page.FocusAsync(control);
            foreach (string key in (string[])["Home", "Shift+ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft", " "])
                await page.Keyboard.PressAsync(key);
            Assert.Equal((control, "Pause‹›1.1 s of 5.0 s"), (control, await PlayerTextAsync(page)));
            await page.Keyboard.PressAsync(" ");
            Assert.Equal((control, "Play‹›1.1 s of 5.0 s"), (control, await PlayerTextAsync(page)));
        }

        await Expect(page.Locator("#speed")).ToHaveValueAsync("1");
        await Expect(page.Locator("#show-fovea")).ToHaveAttributeAsync("aria-pressed", "true");
        await page.ReadsAsync("#chosen-plots", "");
    }

    private static async Task<string> PlayerTextAsync(IPage page) =>
        string.Concat(await page.Locator("#player button, #clock").AllTextContentsAsync());
}
