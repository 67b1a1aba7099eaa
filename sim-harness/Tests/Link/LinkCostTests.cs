using BioTrack.Core;
using BioTrack.Core.Link;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Client;
using BioTrack.Interpreter;
using BioTrack.Interpreter.Budget;
using BioTrack.Interpreter.Metering;
using BioTrack.Interpreter.Player;

namespace BioTrack.Sim.Tests.Link;

/// <summary>The link's share of a tick under the cost meter, with the looks at the line before it.</summary>
public sealed class LinkCostTests(ITestOutputHelper output)
{
    private readonly MeteredDeck _deck = new(Cues.Setup(new RobotSettings(), null));
    private readonly PlayedHost _host = new();
    private readonly Senses _senses = new() { HasFrame = true, BatteryMillivolts = 7400 };

    [Fact]
    public void AUsualTickCostsUnder3500Units()
    {
        _host.Arm(byHand: false);
        Tick();
        Tick();
        int cost = Tick();
        output.WriteLine($"usual: {cost}");
        Assert.InRange(cost, 1000, 3500);
    }

    [Fact]
    public void ATickWithARequestOrNoiseCostsUnder6000Units()
    {
        Tick();
        int worst = 0;
        for (int tick = 0; tick < 40; tick++)
        {
            if (tick % 8 == 0) _host.Arm(byHand: false);
            else if (tick % 8 == 7) _host.Stop();
            else _host.Pester();
            worst = Math.Max(worst, Tick());
        }

        output.WriteLine($"worst: {worst}");
        Assert.InRange(worst, 3500, 6000);
    }

    [Fact]
    public void TheLinkWithItsHistoryTakesUnder16KilobytesOfHeap()
    {
        var robot = new Robot(new RobotSettings());
        var line = new PlayedLine();
        var link = new LinkedRobot(robot, _senses.Frame, line, Crc32Checksum.Instance);
        int Heap(params object[] roots) => BoardHeap.ObjectBytes(typeof(Robot).Assembly.GetTypes(), roots);
        int bytes = Heap(link) - Heap(robot, _senses.Frame, line);
        output.WriteLine($"heap: {bytes}");
        Assert.InRange(bytes, History.Ticks * History.EntryBytes, 16_000);
    }

    private int Tick()
    {
        _senses.TimeMs += Robot.TickMs;
        Tally cost = _deck.Play(Cues.Tick(_senses, _host.Take()));
        Assert.Equal(0, cost.Allocations.Sum());
        return CostTable.Units(cost.StageInstructions[Tally.LinkStage]);
    }
}
