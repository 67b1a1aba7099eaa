using System.Text.Json;

namespace BioTrack.Sim.Tests.Interpreter;

public sealed class BudgetTests
{
    private static readonly Lazy<JsonElement> Report = new(() => CommandRun.Of("budget", "--trials", "2", "--json").Json);

    private static JsonElement[] Rows => [.. Report.Value.GetProperty("rows").EnumerateArray()];

    [Fact]
    public void TheWorstTickOfEveryModeIsWithinTheLimit() =>
        Assert.All(Rows, row => Assert.InRange(row.GetProperty("cost_max").GetInt32(), row.GetProperty("cost_p50").GetInt32(), 80_000));

    [Fact]
    public void NoTickAllocates()
    {
        Assert.Empty(Report.Value.GetProperty("allocators").EnumerateArray());
        Assert.All(Rows, row => Assert.Equal(0, row.GetProperty("allocations").GetInt32()));
    }
}
