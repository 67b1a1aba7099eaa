using BioTrack.Core;
using BioTrack.Core.Reporting;
using BioTrack.Core.Settings;
using BioTrack.Interpreter.Metering;

namespace BioTrack.Interpreter.Budget;

/// <summary>What the meter expects of a disarmed robot that keeps seeing one picture.</summary>
internal static class RestingTick
{
    private const int Ticks = 21;

    /// <summary>The median time of the core's four stages on the board that we assume.</summary>
    public static double PredictMs(int[] values, byte[] frame)
    {
        var settings = new RobotSettings();
        foreach ((int setting, int value) in values.Index()) settings.TrySet(setting, value);
        var deck = new MeteredDeck(Cues.Setup(settings, null));
        IEnumerable<int> units = Enumerable.Range(0, Ticks).Select(tick =>
        {
            var senses = new Senses { Frame = frame, HasFrame = true, TimeMs = tick * Robot.TickMs };
            return CostTable.Units(deck.Play(Cues.Tick(senses, [])).StageInstructions[..((int)Stage.Drive + 1)].Sum());
        });
        return units.Order().ElementAt(Ticks / 2) / MeteredController.UnitsPerMs;
    }
}
