using System.Text;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Settings;
using BioTrack.Sim.Tests.Cli.Logs;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BioTrack.Sim.Tests.Viewer;

[Collection(nameof(Browser))]
public sealed class DashboardSettingsTests(Browser browser) : IDisposable
{
    private const string CutOff = "[name='safety.low_battery_mv']", Timeout = "[name='safety.camera_timeout_ms']";

    private static readonly int[] Defaults = [.. SettingText.All.Select(setting => setting.Default)];

    private readonly LiveDashboard _live = new();

    private IEnumerable<string> SentChanges =>
        browser.Sent.Where(sent => sent.Contains("\"set", StringComparison.Ordinal));

    public void Dispose() => _live.Dispose();

    [Fact]
    public async Task Nothing_but_Enter_or_Apply_sends_a_value()
    {
        IPage page = await OpenAsync();
        ILocator field = page.Locator(CutOff);
        string reported = $"{Defaults[Setting.LowBatteryMillivolts]}";

        await field.ClickAsync();
        await page.Mouse.WheelAsync(0, -120);
        foreach (string key in (string[])["ArrowUp", "ArrowUp", "PageDown", "Enter"]) await field.PressAsync(key);
        await Expect(field).ToHaveValueAsync(reported);

        await field.FillAsync("64");
        await page.ClickAsync("h1");
        await page.ShowsAsync("tr.draft", $"robot has {reported}");
        await Expect(page.Locator("#save")).ToBeDisabledAsync();
        await field.PressAsync("Escape");
        await page.ClickAsync("h1");
        await Expect(field).ToHaveValueAsync(reported);

        foreach (string wrong in (string[])["99999", "6.5", "6e3", ""])
        {
            await field.FillAsync(wrong);
            await field.PressAsync("Enter");
            await page.ShowsAsync("tr.problem", $"Not set: “{wrong}”");
            await Expect(field).ToHaveValueAsync(reported);
        }

        Assert.Empty(SentChanges);

        _live.Robot.Unplugged = true;
        _live.Command.AwaitMessage("the link was lost");
        await field.FillAsync("6000");
        await field.PressAsync("Enter");
        await page.ShowsAsync("tr.problem", "The robot did not confirm 6000");
        await Expect(field).ToHaveValueAsync(reported);
        Assert.Single(SentChanges);
        Assert.Equal(Defaults, _live.Settings);
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task A_reply_does_not_disturb_the_next_field_and_changes_are_marked_saved_and_logged()
    {
        IPage page = await OpenAsync();

        await page.FillAsync(CutOff, "6000");
        await page.Keyboard.PressAsync("Enter");
        await page.Keyboard.PressAsync("Tab");
        await page.ShowsAsync("tr.changed", "safety.low_battery_mv");
        await page.Keyboard.TypeAsync("500");
        await Expect(page.Locator(Timeout)).ToHaveValueAsync("500");
        await page.Keyboard.PressAsync("Enter");
        await page.ReadsAsync("#settings-changed", "2 changed from the defaults");
        await page.Keyboard.TypeAsync("700");
        await page.ClickAsync("#apply");
        await page.ClickAsync("#save");
        await page.ReadsAsync("#answer", "Saved on the robot.");

        Assert.Equal((6000, 700, 1), (
            _live.Settings[Setting.LowBatteryMillivolts], _live.Settings[Setting.CameraTimeoutMs], _live.Robot.Saves));
        await page.ClickAsync("#only-changed");
        await Expect(page.Locator("#settings tr:visible")).ToHaveCountAsync(2);
        await page.FillAsync("#search", "BATTERY");
        await Expect(page.Locator("#settings tr:visible")).ToHaveCountAsync(1);
        await page.ShowsAsync("#settings tr:visible", "0 to 15000 mV");
        await page.ClickAsync("#settings tr:visible .reset");
        await Expect(page.Locator(CutOff)).ToHaveValueAsync($"{Defaults[Setting.LowBatteryMillivolts]}");
        Assert.Equal(3, SentChanges.Count());
        Assert.Empty(browser.Complaints);
        await page.CloseAsync();
        _live.Command.Interrupt();
        Assert.Equal(700, Tools.Entries<SettingsEntry>(_live.Log)[^1].Values["safety.camera_timeout_ms"]);
    }

    [Fact]
    public async Task What_another_command_sets_is_shown_and_leaves_a_draft_alone()
    {
        IPage page = await OpenAsync();
        await page.FillAsync(CutOff, "60");

        CommandRun.Of("settings", "set", "hap.b=7", "safety.low_battery_mv=6100", "--port", _live.Robot.Address);

        await Expect(page.Locator("[name='hap.b']")).ToHaveValueAsync("7");
        await page.ShowsAsync("tr.draft", "robot has 6100");
        await page.Keyboard.TypeAsync("50");
        await Expect(page.Locator(CutOff)).ToHaveValueAsync("6050");
    }

    [Fact]
    public async Task A_loaded_file_is_only_proposed_and_a_saved_one_holds_the_robots_values()
    {
        IPage page = await OpenAsync();
        Task LoadAsync(string text) => page.SetInputFilesAsync("#settings-file", new FilePayload
        {
            Name = "mine.toml",
            MimeType = "text/plain",
            Buffer = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text.ReplaceLineEndings("\r\n"))],
        });

        await LoadAsync("version = 1\n[settings]\nhap.b = 7\nuse.hap = 5\n");
        await page.ShowsAsync("#answer", "use.hap takes a whole number");
        await LoadAsync(new string('#', SettingsFile.MaxBytes));
        await page.ShowsAsync("#answer", "mine.toml: is over the limit of 64 KB");
        await page.FillAsync("#search", "no such setting");
        await LoadAsync("version = 1\n[settings]\nHAP.B = 7\nuse.hap = 0\nuse.dea = 1\n");
        await page.ReadsAsync("#drafts", "2 changes not sent");
        await Expect(page.Locator("#settings tr:visible")).ToHaveCountAsync(2);
        Assert.Equal(Defaults, _live.Settings);

        await page.ClickAsync("#apply");
        await page.ReadsAsync("#settings-changed", "2 changed from the defaults");
        await page.FillAsync("#search", "");
        await page.FillAsync(CutOff, "1");
        IDownload saved = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("#download"));

        Assert.Equal((7, 0), (_live.Settings[Setting.DoubtGain], _live.Settings[Setting.UseHap]));
        Assert.Equal(_live.Settings, SettingsFile.Read(await saved.PathAsync()).Select(setting => setting.Value));
    }

    [Fact]
    public async Task Teaching_shows_swatches_and_on_Apply_sets_what_the_teach_command_would()
    {
        // A toy that is blue above green, in a grey room.
        var outline = new Region(34, 43, 28, 20);
        byte[] frame = ScriptedLog.GreyFrame, blue = [60, 190, 60, 100], green = [120, 70, 120, 60];
        for (int at = 0; at < frame.Length; at++)
        {
            (int row, int column) = (at / FrameFormat.RowBytes, at % FrameFormat.RowBytes / 2);
            if (outline.Contains(column, row)) frame[at] = (row < 53 ? blue : green)[at % 4];
        }

        frame.CopyTo(_live.Robot.Frame, 0);
        IPage page = await OpenAsync();
        await page.ShowsAsync("#teach-hint", "Drag a box");
        await DragAsync(page, new Region(38, 45, 20, 16));
        await Expect(page.Locator("#proposed-colours li")).ToHaveTextAsync(["target, lower", "target, upper"]);
        string[] swatches = await SwatchesAsync(page, "#proposed-colours");
        Assert.Equal(["rgb(25, 189, 17)", "rgb(21, 59, 170)"], swatches);

        // Newer snapshots must not change what the boxes mean.
        ScriptedLog.GreyFrame.CopyTo(_live.Robot.Frame, 0);
        await page.ClickAsync("#snapshot");
        Tools.Await(() => page.FindAsync("#camera", "#19bd11").Result.Count == 0);
        await page.ClickAsync("[data-tool=outline]");
        await DragAsync(page, outline);
        await page.ShowsAsync("#teach-hint", "needs all four measurements");
        await page.FillAsync("#teach-distance_mm", "35");
        await page.ShowsAsync("#teach-hint", "The distance must be from");
        await page.FillAsync("#teach-distance_mm", "350");
        await page.FillAsync("#teach-height_mm", "82");
        await page.FillAsync("#teach-view_deg", "62");
        await page.ShowsAsync("#proposed", "camera.view_deg60 → 62");
        Assert.Equal(Defaults, _live.Settings);
        await page.ClickAsync("#teach-apply");
        await page.ShowsAsync("#teach-hint", "The robot has these now");

        var colours = ColourCalibration.OfTarget(frame, new Region(38, 45, 20, 16));
        var camera = CameraCalibration.From(frame, new TargetPlacement(outline, 350, 82, 62), colours);
        int[] expected = [.. Defaults];
        foreach ((int setting, int value) in colours.Changes.Concat(camera.Changes)) expected[setting] = value;
        Assert.Equal(expected, _live.Settings);
        Tools.Await(() => SwatchesAsync(page, "#known-colours").Result.Take(2).SequenceEqual(swatches));
        Assert.Empty(browser.Complaints);
    }

    private static Task<string[]> SwatchesAsync(IPage page, string list) => page.Locator($"{list} li")
        .EvaluateAllAsync<string[]>("items => items.map(item => getComputedStyle(item, '::before').backgroundColor)");

    private static async Task DragAsync(IPage page, Region box)
    {
        ILocator picture = page.Locator("#teach-picture");
        await picture.EvaluateAsync("canvas => canvas.scrollIntoView({ block: 'center' })");
        LocatorBoundingBoxResult place = (await picture.BoundingBoxAsync())!;
        Task MoveAsync(int x, int y) => page.Mouse.MoveAsync(
            place.X + (x * place.Width / FrameFormat.Width), place.Y + (y * place.Height / FrameFormat.Height));
        await MoveAsync(box.X, box.Y);
        await page.Mouse.DownAsync();
        await MoveAsync(box.X + box.Width, box.Y + box.Height);
        await page.Mouse.UpAsync();
    }

    private async Task<IPage> OpenAsync()
    {
        IPage page = await browser.OpenAsync(_live.Address.AbsoluteUri);
        await page.ReadsAsync("#state", "DISARMED");
        return page;
    }
}
