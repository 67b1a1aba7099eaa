using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Profiler.Metering;

namespace BioTrack.Profiler.Budget;

/// <summary>What the meter expects of a disarmed robot in front of a still scene.</summary>
internal static class RestingTick
{
    private const int Ticks = 20;

    /// <summary>The mean time of the core's four stages on the board that we assume.</summary>
    /// <param name="frames">Played in turn. With only one, the camera's noise would be missing from the work.</param>
    public static double PredictMs(int[] values, byte[][] frames)
    {
        var settings = new RobotSettings();
        foreach ((int setting, int value) in values.Index()) settings.TrySet(setting, value);
        var runner = new MeteredReplay(TickInputWriter.Setup(settings, null));
        IEnumerable<int> units = Enumerable.Range(0, 2 * Ticks).Select(tick =>
        {
            byte[] frame = frames[tick % frames.Length];
            var inputs = new SensorInputs { Frame = frame, HasFrame = true, TimeMs = tick * Robot.TickMs };
            TickCost cost = runner.Play(TickInputWriter.Tick(inputs, []));
            return CostTable.Units(cost.StageInstructions[..((int)Stage.Drive + 1)].Sum());
        });

        // The robot has long been running, so the first ticks do not count.
        return units.ToArray()[Ticks..].Average() / MeteredController.UnitsPerMs;
    }
}
