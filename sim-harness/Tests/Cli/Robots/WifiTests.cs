using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Sharing;
using BioTrack.HostLink.Transports;

namespace BioTrack.Sim.Tests.Cli.Robots;

public sealed class WifiTests
{
    /// <summary>Longer than the host would wait on a cable before it called the link lost.</summary>
    private const int GapMs = 1500;

    [Theory]
    [InlineData(5000, (int)StopReason.None)]
    [InlineData(200, (int)StopReason.LinkLost)]
    public async Task A_run_outlasts_the_gaps_that_the_link_timeout_allows(int timeoutMs, int reason)
    {
        using var served = new ServedRobot("open", "--set", $"safety.link_timeout_ms={timeoutMs}");
        using var bridge = new WifiBridge(served);
        using RobotClient robot = SharedSession.Connect(new PortAddress(bridge.Address));
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        robot.Arm(manual: true);
        bridge.BeginGap(GapMs);

        // Thirty ticks reach well past the gap.
        var updates = new List<LinkUpdate>();
        while (updates.OfType<TelemetryUpdate>().Count() < 30)
            updates.Add(await robot.Updates.ReadAsync(timeout.Token));
        TelemetryUpdate[] records = [.. updates.OfType<TelemetryUpdate>()];
        Assert.Equal((reason, 0), (records[^1].Values[Field.StopReason], records.Sum(record => record.Missed)));
        Assert.Equal(timeoutMs < GapMs, updates.Any(update => update is LinkNotice { Change: LinkChange.Lost }));
    }

    [Fact]
    public void Hil_over_a_bridge_gives_the_trace_hash_of_sim()
    {
        using var folder = new TempFolder();
        string scenario = HilTests.ShortScenario(folder, "open", seconds: 1);
        using var served = new ServedRobot();
        using var bridge = new WifiBridge(served);
        using var gap = new Timer(_ => bridge.BeginGap(700), null, 2500, Timeout.Infinite);
        Assert.Equal(
            CommandRun.Of("sim", scenario, "--json").Json.GetRawText(),
            CommandRun.Of("hil", scenario, "--port", bridge.Address, "--json").Json.GetRawText());
    }
}
