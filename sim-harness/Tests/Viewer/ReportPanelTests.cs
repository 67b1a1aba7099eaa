using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BioTrack.Sim.Tests.Viewer;

/// <summary>The panels, which the dashboard shares.</summary>
[Collection(nameof(Browser))]
public sealed class ReportPanelTests(Browser browser) : IDisposable
{
    private const double OnePixel = 1.0 / FrameFormat.Width;

    /// <summary>Of the default 60° lens.</summary>
    private static readonly double FocalPx = FrameFormat.Width / 2.0 / Math.Tan(Math.PI / 6);

    private readonly ScriptedLog _log = new();

    public void Dispose() => _log.Dispose();

    [Fact]
    public async Task Marks_are_drawn_only_on_the_frame_that_they_were_made_of()
    {
        void Mark(int column) => _log.Set((Field.MotionResponse, 99), (Field.MotionColumn, column));
        Mark(20);
        _log.Tick(1, new FrameEntry(ScriptedLog.GreyFrame), new MotionEntry(60, [.. ScriptedLog.GreyFrame.Take(384)]));
        Mark(50);
        _log.Tick();
        Mark(80);
        _log.Tick(3).Tick(1, new SnapshotEntry(ScriptedLog.GreyFrame) { RobotTimeMs = 100 });
        IPage page = await browser.OpenAsync(_log.Tick(1, new SnapshotEntry(ScriptedLog.GreyFrame)).Report());

        foreach ((double timeS, int column) in ((double, int)[])[(0, 20), (0.4, 20), (0.5, 50)])
        {
            await page.SeekAsync(timeS);
            Assert.Equal(column * OnePixel, (await page.FindAsync("#camera", "motion")).MiddleX, OnePixel);
            PixelPatch response = await page.FindAsync("#camera", "#eb47de");
            Assert.Equal(column == 20, response.Bottom > 60 * OnePixel);
        }

        await page.SeekAsync(0.6);
        Assert.Equal(0, (await page.FindAsync("#camera", "motion")).Count);
        await page.ShowsAsync("#picture-age", "no marks");
    }

    [Fact]
    public async Task The_estimate_is_marked_where_the_target_was_when_the_frame_was_taken()
    {
        // The robot has since turned 10° to the left, to face it.
        _log.Set((Field.HasTarget, 1), (Field.Range, 1), (Field.FrameAgeMs, 100)).Tick().Set((Field.Heading, 10));
        IPage page = await browser.OpenAsync(_log.Tick(1, new FrameEntry(ScriptedLog.GreyFrame)).Report());

        await page.SeekAsync(0.1);

        double column = 48 - (FocalPx * Math.Tan(double.DegreesToRadians(10)));
        Assert.Equal(column * OnePixel, (await page.FindAsync("#camera", "estimate-mark")).MiddleX, OnePixel);
    }

    [Fact]
    public async Task It_shows_the_horizon_the_free_floor_a_rejection_and_the_robots_warnings()
    {
        _log.Tick().Set(
            (Field.HorizonRow, 40), (Field.CameraRoll, 3), (Field.BoxColumns + 6, 52), (Field.BoxRanges + 6, 0.2),
            (Field.Rejection, (int)Rejection.Shape), (Field.CandidateColumn, 30), (Field.Brightness, 31),
            (Field.WheelGain, 0.6), (Field.Warnings, 7));
        IPage page = await browser.OpenAsync(_log.Tick(1, new FrameEntry(ScriptedLog.GreyFrame)).Report());
        await page.ReadsAsync("#warnings", "");

        await page.GetByText("Horizon is off").ClickAsync();

        await Expect(page.Locator("#warnings li")).ToContainTextAsync(
            ["It is at row 40.0, and set to 48.0", "Brightness is 31", "Gain 0.60"]);
        await page.ShowsAsync("#readings", "Candidate rejectedtoo wide or too tall");
        Assert.Equal(30 * OnePixel, (await page.FindAsync("#camera", "danger")).MiddleX, OnePixel);
        PixelPatch foot = await page.FindAsync("#camera", "free");
        Assert.Equal(52 * OnePixel, foot.MiddleX, OnePixel);
        Assert.Equal((40.2 + (FocalPx * 0.06 / 0.2)) * OnePixel, foot.MiddleY, OnePixel);
        double highestRow = 40 - (48 * Math.Tan(double.DegreesToRadians(3)));
        Assert.Equal(highestRow * OnePixel, (await page.FindAsync("#camera", "horizon")).Top, OnePixel);
    }

    [Fact]
    public async Task Any_field_can_be_plotted_but_one_that_the_log_lacks()
    {
        using var older = new ScriptedLog { FieldCount = Field.LinkTime + 1 };
        older.Tick(10).Set((Field.BatteryMillivolts, 7000)).Tick(10, new FrameEntry(ScriptedLog.GreyFrame));
        IPage page = await browser.OpenAsync(older.Report());
        await page.SeekAsync(1.5);
        Assert.Equal(0, (await page.FindAsync("#plots", "robot-0")).Count);

        await page.SelectOptionAsync("#add-plot", "battery_mv");
        await page.ReloadAsync();

        Assert.InRange((await page.FindAsync("#plots", "robot-0")).Width, 0.8, 1);
        await Expect(page.Locator("#add-plot optgroup option")).ToHaveCountAsync(older.FieldCount);
        await Expect(page.Locator("#readings")).Not.ToContainTextAsync("Horizon");
        await page.GetByLabel("Remove battery_mv").ClickAsync();
        Assert.Equal(0, (await page.FindAsync("#plots", "robot-0")).Count);

        string[] names = [.. TickJson.Fields.Select(field => field.Name)];
        await page.GotoAsync($"{new Uri(_log.Tick(3).Report()).AbsoluteUri}#plot={string.Join("&plot=", names)}");
        Assert.EndsWith(string.Join(", ", names), await page.GetAttributeAsync("#plots", "aria-label"));
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task The_map_keeps_the_robot_and_a_far_target_in_view_and_draws_nothing_left_over()
    {
        _log.Set((Field.HasTarget, 1), (Field.Range, 6), (Field.Bearing, 100));
        for (int tick = 0; tick < 100; tick++) _log.Set((Field.X, 0.2 * tick)).Tick();

        // As after `hil`: disarmed, with the place and the target of another world.
        _log.Set((Field.ArmedBy, 0)).Tick().Set((Field.X, -3), (Field.Y, 2)).Tick(2);
        IPage page = await browser.OpenAsync(_log.Report());

        foreach (double timeS in (double[])[0, 9.9, 4])
        {
            await page.SeekAsync(timeS);
            foreach (string mark in (string[])["robot-0", "estimate"])
            {
                PixelPatch drawn = await page.FindAsync("#arena", mark);
                Assert.NotEqual(0, drawn.Count);
                Assert.All([drawn.Left, drawn.Top, drawn.Right, drawn.Bottom], at => Assert.InRange(at, 0.01, 0.99));
            }
        }

        await page.SeekAsync(10.2);
        Assert.InRange((await page.FindAsync("#arena", "robot-0")).Width, 0.01, 0.07);
        Assert.Equal(0, (await page.FindAsync("#arena", "estimate")).Count);
    }

    [Fact]
    public async Task The_map_shows_round_obstacles_every_target_and_every_robot_of_a_team()
    {
        Placement[] places = [new(-1.5, -1.5, 0), new(1.5, -1.5, 90), new(1.5, 1.5, 180)];
        SceneBody[] bodies =
        [
            new("box", new Placement(-1, 1, 0), 0.6, 0.6, "#123456", "#123456") { Shape = SceneBody.Round },
            new("box", new Placement(-1.4, 0, 0), 0.6, 0.6, "#654321", "#654321"),
        ];
        var truth = new TruthEntry(places[0], new Placement(0, 1.5, 0)) { OtherTargets = [new Placement(0, -1.5, 0)] };
        var team = new TeamEntry([.. places.Select((place, index) => new TeamMemberState(
            place, (int)Mode.Search + index, 0, index == 0 ? "searcher" : "pursuer"))]);
        _log.Add(new SceneEntry(4, bodies)).Tick(5, truth with { Hidden = true }, team).Tick(4, truth, team);
        IPage page = await browser.OpenAsync(_log.Add(new OutcomeEntry(false, 1) { HiddenS = 0 }).Report());
        await page.SeekAsync(0.5);

        (PixelPatch round, PixelPatch square) =
            (await page.FindAsync("#arena", "#123456"), await page.FindAsync("#arena", "#654321"));
        Assert.Equal(Math.PI / 4, (double)round.Count / square.Count, 0.05);
        Assert.InRange((await page.FindAsync("#arena", "truth")).Height, 0.6, 0.9);
        for (int robot = 0; robot < places.Length; robot++)
        {
            PixelPatch drawn = await page.FindAsync("#arena", $"robot-{robot}");
            Assert.NotEqual(0, drawn.Count);
            Assert.Equal((places[robot].XM > 0, places[robot].YM > 0), (drawn.MiddleX > 0.5, drawn.MiddleY < 0.5));
            Assert.InRange((await page.FindAsync("#plots", $"category-{(int)Mode.Search + robot}")).Width, 0.8, 1);
        }

        await page.ReadsAsync("#hidden-key", "target 1 hidden from robot 1, 0.5 s");
        await page.ShowsAsync("#readings", "Robot 1, searchersearchRobot 2, pursuerpursueRobot 3, pursuerrecover");
        Assert.Empty(browser.Complaints);
    }
}
