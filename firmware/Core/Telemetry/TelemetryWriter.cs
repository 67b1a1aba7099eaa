using BioTrack.Core.Common;

namespace BioTrack.Core.Telemetry;

/// <summary>The record of the last tick, as whole numbers. <see cref="FieldTable"/> says what each one means.</summary>
internal sealed class TelemetryWriter
{
    /// <summary>Indexed by <see cref="Field"/>. Each value fits its field's bytes.</summary>
    public readonly int[] Values = new int[Field.Count];

    public void Record(SensorInputs senses, int orders)
    {
        int[] values = Values;
        values[Field.TimeMs] = senses.TimeMs;
        values[Field.LeftCount] = senses.LeftCount;
        values[Field.RightCount] = senses.RightCount;
        values[Field.BatteryMillivolts] = Scalar.ToShort(senses.BatteryMillivolts);
        values[Field.HasFrame] = senses.HasFrame ? 1 : 0;
        values[Field.FrameAgeMs] = Scalar.ToShort(senses.FrameAgeMs);
        values[Field.LastTickMs] = Scalar.ToShort(senses.LastTickMs);
        values[Field.Orders] = orders;
    }
}
