using System.Text.Json;
using BioTrack.Core.Common;

namespace BioTrack.Sim.Tests.Profiler;

public sealed class BudgetTests
{
    private static readonly Lazy<JsonElement> Report =
        new(() => CommandRun.Of("budget", "--trials", "2", "--json").Json);

    private static JsonElement[] Rows => [.. Report.Value.GetProperty("rows").EnumerateArray()];

    [Fact]
    public void The_worst_tick_of_every_mode_is_within_the_limit() =>
        Assert.All(Rows, row =>
            Assert.InRange(row.GetProperty("cost_max").GetInt32(), row.GetProperty("cost_p50").GetInt32(), 80_000));

    [Fact]
    public void The_chases_reach_every_mode() => Assert.Equal(
        Enum.GetNames<Mode>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName),
        Rows.Select(row => row.GetProperty("mode").GetString()));

    [Fact]
    public void Every_stage_is_charged_and_the_link_is_one()
    {
        JsonElement[] stages = [.. Report.Value.GetProperty("stages").EnumerateArray()];
        Assert.Equal(
            ["see", "estimate", "decide", "drive", "link"],
            stages.Select(stage => stage.GetProperty("stage").GetString()));
        Assert.All(stages, stage => Assert.InRange(stage.GetProperty("cost_p50").GetInt32(), 100, 80_000));
    }

    [Fact]
    public void The_heap_holds_a_frame_and_fits_the_smallest_board()
    {
        int inUse = Report.Value.GetProperty("heap_bytes").GetInt32();
        Assert.InRange(inUse, FrameFormat.Bytes, int.MaxValue);
        Assert.InRange(Report.Value.GetProperty("heap_needed_bytes").GetInt32(), inUse + 20_000, 76_000);
    }

    [Fact]
    public void The_costliest_methods_are_listed_when_asked_for()
    {
        string[] brief = ["budget", "--scenario", "open", "--trials", "1"];
        Assert.DoesNotContain("own cost", CommandRun.Of(brief).Output);
        Assert.Contains("TelemetryRecord.Pack", CommandRun.Of([.. brief, "--methods"]).Output);
    }

    [Fact]
    public void No_tick_allocates()
    {
        Assert.Empty(Report.Value.GetProperty("allocators").EnumerateArray());
        Assert.All(Rows, row => Assert.Equal(0, row.GetProperty("allocations").GetInt32()));
    }
}
