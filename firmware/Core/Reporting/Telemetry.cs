namespace BioTrack.Core.Reporting;

/// <summary>The record of the last tick, as whole numbers. <see cref="FieldTable"/> says what each one means.</summary>
internal sealed class Telemetry
{
    /// <summary>Indexed by <see cref="Field"/>. Each value fits its field's bytes.</summary>
    public readonly int[] Values = new int[Field.Count];

    /// <summary>Rounds to a two-byte field, held to its range.</summary>
    public static int Short(float value) =>
        value >= short.MaxValue ? short.MaxValue
        : value <= short.MinValue ? short.MinValue
        : (int)(value + 32768.5f) - 32768;

    public void Record(Senses senses, int orders)
    {
        int[] values = Values;
        values[Field.TimeMs] = senses.TimeMs;
        values[Field.LeftCount] = senses.LeftCount;
        values[Field.RightCount] = senses.RightCount;
        values[Field.BatteryMillivolts] = Short(senses.BatteryMillivolts);
        values[Field.HasFrame] = senses.HasFrame ? 1 : 0;
        values[Field.FrameAgeMs] = Short(senses.FrameAgeMs);
        values[Field.LastTickMs] = Short(senses.LastTickMs);
        values[Field.Orders] = orders;
    }
}
