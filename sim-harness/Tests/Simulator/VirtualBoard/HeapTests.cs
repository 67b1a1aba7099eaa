using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Link.Services;
using BioTrack.Core.Telemetry;
using BioTrack.Esp32;
using BioTrack.HostLink.Client;

namespace BioTrack.Sim.Tests.Simulator.VirtualBoard;

public sealed class HeapTests(ITestOutputHelper output)
{
    /// <summary>
    /// Of the free heap, what call frames and gaps took between collections on the 32-bit interpreter.
    /// </summary>
    private const int FramesAndGapsBytes = 5_000;

    [Fact]
    public void The_drivers_garbage_fills_the_reserve_at_most_twice_a_second_in_a_streamed_chase()
    {
        const int Seconds = 10;
        using var robot = new BoardFixture("hide", seed: 3);
        robot.Connect();
        robot.Chase();
        robot.Board.GarbageBytes = 0;
        robot.Wait(Seconds * 1000);
        output.WriteLine($"garbage: {robot.Board.GarbageBytes / Seconds} bytes a second");
        Assert.InRange(robot.Board.GarbageBytes / Seconds, 1, 2 * (HeapMonitor.ReserveBytes - FramesAndGapsBytes));
    }

    [Theory]
    [InlineData(0, History.FewestTicks)]
    [InlineData(HeapMonitor.ReserveBytes + (17 * History.EntryBytes), History.FewestTicks + 17)]
    [InlineData(3_000_000, History.Ticks)]
    public void The_history_is_as_long_as_the_heap_allows_and_ends_with_the_stop(int freeBytes, int ticks)
    {
        using var robot = new BoardFixture(prepare: board => board.FreeHeapBytes = freeBytes);
        robot.Drive(0, 60);
        robot.Wait((ticks + 5) * 100);
        robot.Execute(PacketKind.Stop);
        robot.Wait(200);
        List<int[]> kept = [];
        for (int next = 0; robot.Execute(PacketKind.ReadHistory, Wire.Int(next)) is { Length: > 8 } reply;)
        {
            byte[][] entries = [.. reply[8..].Chunk(History.EntryBytes)];
            kept.AddRange(entries.Select(entry => Wire.Unpack(entry, History.Keeps)));
            next = BitConverter.ToInt32(reply) + entries.Length;
        }

        Assert.Equal(ticks, kept.Count);
        Assert.Equal(kept.OrderBy(tick => tick[Field.TimeMs]), kept);
        Assert.Equal((int)robot.Reason, kept[^1][Field.StopReason]);
    }

    [Fact]
    public void The_free_heap_is_in_telemetry_and_is_measured_again_only_at_rest()
    {
        using var robot = new BoardFixture(prepare: board => board.FreeHeapBytes = 21_000);
        robot.Drive(0, 30);
        robot.Board.FreeHeapBytes = 20_000;
        robot.Wait(6000);
        Assert.Equal(21_000, robot.Records[^1][Field.FreeHeapBytes]);
        robot.Execute(PacketKind.Stop);
        robot.Until(() => robot.Records[^1][Field.FreeHeapBytes] == 20_000, 500);
    }
}
