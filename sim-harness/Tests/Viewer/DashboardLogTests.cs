using System.Net;
using BioTrack.Core.Common;
using BioTrack.HostLink.Logs;
using BioTrack.Sim.Tests.Cli.Logs;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BioTrack.Sim.Tests.Viewer;

[Collection(nameof(Browser))]
public sealed class DashboardLogTests(Browser browser) : IDisposable
{
    private readonly ScriptedLog _log = new();

    public void Dispose() => _log.Dispose();

    [Fact]
    public async Task It_plays_a_log_and_shows_any_part_of_a_long_one_in_full()
    {
        string path = _log.In(Mode.Search).Tick(6000).In(Mode.Pursue).Tick(201).Write();
        using var dashboard = new Running("dashboard", Path.GetDirectoryName(path)!);
        dashboard.AwaitMessage("Open that address");
        string address = dashboard.Output.Trim();

        IPage page = await browser.OpenAsync(address);
        await page.ShowsAsync("#notes", "one tick in 2");
        await page.SeekAsync(600.1);
        await page.ReadsAsync("#clock", "10:00.0 of 10:20.0");
        await page.ShowsAsync("#readings", "Modepursue");
        await page.GetByText("Show this moment in full").ClickAsync();
        await page.ReadsAsync("#clock", "10:00.1 of 10:20.0");

        await Expect(page.Locator("#stop")).ToHaveCountAsync(0);
        Assert.Empty(browser.Complaints);
        Assert.Equal((int)HttpStatusCode.Forbidden, (await page.APIRequest.GetAsync(address[..^1])).Status);
        Assert.Equal(0, dashboard.Interrupt().ExitCode);
    }

    [Fact]
    public async Task The_live_page_opens_a_log_in_a_new_tab_and_names_the_fault_of_another_file()
    {
        using var live = new LiveDashboard();
        IPage page = await browser.OpenAsync(live.Address.AbsoluteUri);
        Task<IPage> ChooseAsync(string path) =>
            page.Context.RunAndWaitForPageAsync(() => page.SetInputFilesAsync("#log-file", path));

        IPage player = await ChooseAsync(_log.Add(new EventEntry("a remark")).Tick(11).Write());
        await player.ReadsAsync("#clock", "0.0 s of 1.0 s");
        await player.ShowsAsync("#events", "a remark");

        IPage refusal = await ChooseAsync(live.Folder.Write("notes.mcap", "Some notes on a chase."));
        await refusal.ShowsAsync("body", "notes.mcap: is not an MCAP log");
    }

    [Fact]
    public void What_cannot_be_played_is_refused_before_a_page_is_served()
    {
        string path = _log.Write();

        CommandRun.Of("dashboard", path).AssertRefused("holds no ticks");
        CommandRun.Of("dashboard", path + ".missing").AssertRefused("run.mcap.missing");
        CommandRun.Of("dashboard", path, "--out", path + ".copy").AssertRefused("leave out --port and --out");
    }
}
