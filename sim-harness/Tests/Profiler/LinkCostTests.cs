using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Link;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Link.Services;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Client;
using BioTrack.Profiler;
using BioTrack.Profiler.Budget;
using BioTrack.Profiler.Metering;
using BioTrack.Profiler.Player;

namespace BioTrack.Sim.Tests.Profiler;

/// <summary>The link's share of a tick under the cost meter, with the looks at the line before it.</summary>
public sealed class LinkCostTests(ITestOutputHelper output)
{
    private readonly MeteredReplay _runner = new(TickInputWriter.Setup(new RobotSettings(), null));
    private readonly ScriptedHost _host = new();
    private readonly SensorInputs _inputs = new() { HasFrame = true, BatteryMillivolts = 7400 };

    [Fact]
    public void A_usual_tick_costs_under_4500_units()
    {
        _host.Arm(byHand: false);
        Tick();
        Tick();
        int cost = Tick();
        output.WriteLine($"usual: {cost}");
        Assert.InRange(cost, 1000, 4500);
    }

    [Fact]
    public void A_tick_with_a_request_or_noise_costs_under_7500_units()
    {
        Tick();
        int worst = 0;
        for (int tick = 0; tick < 40; tick++)
        {
            if (tick % 8 == 0) _host.Arm(byHand: false);
            else if (tick % 8 == 7) _host.Stop();
            else _host.SendBackgroundTraffic();

            // Arming resets the whole core, which is no cost of the link's. BudgetTests covers those ticks.
            int cost = Tick();
            if (tick % 8 != 0) worst = Math.Max(worst, cost);
        }

        output.WriteLine($"worst: {worst}");
        Assert.InRange(worst, 4500, 7500);
    }

    [Fact]
    public void The_link_with_its_history_takes_under_16000_bytes_of_heap()
    {
        var robot = new Robot(new RobotSettings());
        var line = new ReplayLine();
        var link = new LinkedRobot(robot, _inputs.Frame, line, Crc32Checksum.Instance);
        int Heap(params object[] roots) => BoardHeap.ObjectBytes(typeof(Robot).Assembly.GetTypes(), roots);
        int bytes = Heap(link) - Heap(robot, _inputs.Frame, line);
        output.WriteLine($"heap: {bytes}");
        Assert.InRange(bytes, History.Ticks * History.EntryBytes, 16_000);
    }

    [Fact]
    public void A_row_of_a_frame_in_lockstep_costs_under_3000_units()
    {
        Tick();
        Play(Request(PacketKind.BeginLockstep, 0));
        int idle = Tick([]), row = Tick(Request(PacketKind.WritePage, new byte[2 + Payload.PageBytes]));
        output.WriteLine($"row: {row}, of which idle looks: {idle}");
        Assert.InRange(row, idle + 100, 3000);
    }

    private static byte[] Request(PacketKind kind, params byte[] payload)
    {
        var writer = new PacketWriter(new StandInChecksum(), Packet.OverheadBytes + payload.Length);
        writer.Begin(kind, sequence: 100, payload.Length);
        writer.AddBytes(payload, 0, payload.Length);
        writer.End();
        return writer.Bytes;
    }

    private TickCost Play(byte[] received)
    {
        _inputs.TimeMs += Robot.TickMs;
        return _runner.Play(TickInputWriter.Tick(_inputs, received));
    }

    private int Tick(byte[]? received = null)
    {
        TickCost cost = Play(received ?? _host.Take());
        Assert.Equal(0, cost.Allocations.Sum());
        return CostTable.Units(cost.StageInstructions[TickCost.LinkStage]);
    }
}
