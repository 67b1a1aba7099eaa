using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.Sim.Tests.Cli.Logs;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BioTrack.Sim.Tests.Viewer;

[Collection(nameof(Browser))]
public sealed class DashboardStatusTests(Browser browser) : IDisposable
{
    private readonly LiveDashboard _live = new();

    private TetheredRobot Robot => _live.Robot;

    public void Dispose() => _live.Dispose();

    [Fact]
    public async Task Keys_drive_the_robot_and_every_way_of_stopping_stops_it()
    {
        IPage page = await OpenAsync();
        await page.ClickAsync("#manual");
        await page.ShowsAsync("#state-detail", "manual");

        await page.Keyboard.DownAsync("w");
        await page.Keyboard.DownAsync("ArrowLeft");
        Tools.Await(() =>
            Robot[Field.ManualSpeedMmps] > 0 && Robot[Field.ManualTurnDegps] > 0 && Robot[Field.RightDuty] > 0);
        await page.Keyboard.UpAsync("w");
        Tools.Await(() => Robot[Field.ManualSpeedMmps] == 0);
        await page.EvaluateAsync("window.dispatchEvent(new Event('blur'))");
        Tools.Await(() => Robot[Field.ManualTurnDegps] == 0);

        Func<Task>[] waysToStop =
        [
            () => page.ClickAsync("#stop"),
            () => page.PressAsync("#chase", "Space"),
            () => page.PressAsync("[name='hap.b']", "Space"),
            () => page.PressAsync("#search", "Escape"),
            () => page.CloseAsync(),
        ];
        foreach (Func<Task> stop in waysToStop)
        {
            await page.ClickAsync("#chase");
            Tools.Await(() => Robot.Robot.Mode is not (Mode.Idle or Mode.Manual));
            await stop();
            Tools.Await(() => Robot[Field.StopReason] == (int)StopReason.Asked && Robot[Field.RightDuty] == 0);
        }

        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task The_state_beside_Stop_is_the_one_that_the_robot_last_reported()
    {
        IPage page = await OpenAsync();
        await page.SetViewportSizeAsync(360, 640);
        async Task<string> LookAsync(string state, string detail)
        {
            await page.ReadsAsync("#state", state);
            await page.ShowsAsync("#state-detail", detail);
            await page.Locator("#known-colours").ScrollIntoViewIfNeededAsync();
            await Expect(page.Locator("#state")).ToBeInViewportAsync(new() { Ratio = 1 });
            await Expect(page.Locator("#stop")).ToBeInViewportAsync(new() { Ratio = 1 });
            Assert.True(await page.FitsWidthAsync());
            return await page.Locator("#status").EvaluateAsync<string>("bar => getComputedStyle(bar).background");
        }

        // The robot's button undoes each command of the page.
        await page.ClickAsync("#chase");
        string armed = await LookAsync("ARMED", "by the host");
        Robot.PressButton();
        string disarmed = await LookAsync("DISARMED", "stopped on request");
        await Expect(page.Locator("body")).Not.ToContainTextAsync("Chasing", new() { UseInnerText = true });
        await page.ClickAsync("#stop");
        await page.ClickAsync("#save");
        Tools.Await(() => Robot.Saves == 1);
        Robot.PressButton();
        await LookAsync("ARMED", "by its button");
        await page.ReadsAsync("#answer", "");

        Robot.Unplugged = true;
        string unknown = await LookAsync("UNKNOWN", "It was last armed by its button, and may still be moving");
        await Expect(page.Locator("#readings")).ToHaveCSSAsync("filter", "grayscale(1)");
        await Expect(page.Locator("#chase")).ToBeDisabledAsync();
        _live.Command.AwaitMessage("the link was lost");
        await page.ClickAsync("#stop");
        await page.ShowsAsync("#answer", "the link was down");

        Robot.Unplugged = false;
        await LookAsync("ARMED", "by its button");
        await page.ReadsAsync("#answer", "");
        await Expect(page.Locator("#readings")).ToHaveCSSAsync("filter", "none");
        Assert.Distinct([armed, disarmed, unknown]);
        Assert.Empty(browser.Complaints);
        _live.Command.Interrupt();
        await LookAsync("UNKNOWN", "biotrack has gone");
    }

    [Fact]
    public async Task A_page_that_opens_late_never_takes_old_reports_for_live()
    {
        Tools.AwaitLogged<HostLink.Logs.TickEntry>(_live.Log, _ => true);
        Robot.Unplugged = true;
        _live.Command.AwaitMessage("the link was lost");

        IPage page = await browser.OpenAsync(
            _live.Address.AbsoluteUri,
            """
            window.states = new Set();
            new MutationObserver(() => states.add(document.body.dataset.state))
              .observe(document, { subtree: true, attributeFilter: ['data-state'] });
            """);

        await page.ShowsAsync("#state-detail", "It was last disarmed");
        Assert.Equal(["unknown"], await page.EvaluateAsync<string[]>("[...states]"));
    }

    [Fact]
    public async Task It_warns_of_a_low_battery_before_the_cut_off_and_of_a_poor_link()
    {
        IPage page = await OpenAsync();
        await page.ReadsAsync("#battery", "7.40 V");
        await page.ReadsAsync("#warnings", "");

        (Robot.BatteryMillivolts, Robot.LosesReports) = (6550, true);

        await page.ShowsAsync("#status #warnings", "Low battery 6.55 V. The robot disarms below 6.40 V.");
        await page.ShowsAsync("#status #warnings", "Poor link");
    }

    [Fact]
    public async Task A_restart_clears_the_path_and_repeated_snapshots_go_on()
    {
        IPage page = await OpenAsync();
        await page.ClickAsync("#repeat");
        await page.ClickAsync("#manual");
        await page.ShowsAsync("#state-detail", "manual");
        bool ShowsPath() => page.FindAsync("#arena", "robot-0").Result.Width > 0.07;
        Assert.False(ShowsPath());
        await page.Locator("#pace").FillAsync("1");
        await page.Keyboard.DownAsync("w");
        Tools.Await(ShowsPath);
        await page.Keyboard.UpAsync("w");

        Robot.Unplugged = true;
        await page.ReadsAsync("#state", "UNKNOWN");
        Robot.Reboot();
        ScriptedLog.GreyFrame.CopyTo(Robot.Frame, 0);
        Robot.Unplugged = false;

        await page.ShowsAsync("#state-detail", "not armed since it started");
        Tools.Await(() => page.FindAsync("#camera", "#808080").Result.Count > 0);
        Assert.False(ShowsPath());
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task Closing_the_page_leaves_alone_a_robot_that_its_button_armed()
    {
        Robot.PressButton();
        IPage page = await OpenAsync();
        await page.ShowsAsync("#state-detail", "by its button");

        await page.Keyboard.PressAsync("w");
        await page.CloseAsync();
        _live.Command.Interrupt();
        Robot.AwaitTicks(2);

        Assert.Equal(((int)ArmedBy.Button, 0), (Robot[Field.ArmedBy], Robot[Field.ManualSpeedMmps]));
    }

    private Task<IPage> OpenAsync() => browser.OpenAsync(_live.Address.AbsoluteUri);
}
