using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;

namespace BioTrack.HostLink.Logs.Replay;

/// <summary>
/// Firmware 1.0.0 did not measure the row where a target ends: it took each to stand on the floor under a level
/// camera. A replay of its measurements assumes the same, since row 0 would put the target in the sky.
/// </summary>
internal static class EarlierMeasurements
{
    /// <param name="settings">Indexed by <see cref="Setting"/>.</param>
    /// <returns>The tick's values, with those rows filled in if it lacks them.</returns>
    public static int[] Completed(TickEntry tick, int[] settings)
    {
        if (tick.Has(Field.SeenBottom)) return tick.Values;
        double belowHorizon = (double)settings[Setting.CameraHeightMm] / settings[Setting.TargetHeightMm];
        int[] values = [.. tick.Values];
        void Complete(int bottom, int height)
        {
            double row = settings[Setting.HorizonRow] + (belowHorizon * TickJson.InUnits(height, values[height]));
            if (values[height] > 0) values[bottom] = (int)Math.Round(row * TickJson.Fields[bottom].Divisor);
        }

        Complete(Field.SeenBottom, Field.SeenHeight);
        Complete(Field.OtherBottom, Field.OtherHeight);
        return values;
    }
}
