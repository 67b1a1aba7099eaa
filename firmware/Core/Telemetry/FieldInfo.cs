namespace BioTrack.Core.Telemetry;

internal enum FieldKind
{
    /// <summary>Given to the tick.</summary>
    Input,

    /// <summary>Taken from the frame. Inputs and measurements are enough to run the rest of a tick again.</summary>
    Measurement,

    Output,

    /// <summary>
    /// Written by the board, not the core. It varies between runs, so no hash or comparison covers it.
    /// </summary>
    Timing,
}

/// <summary>One row of <see cref="FieldTable"/>.</summary>
/// <param name="bytes">One byte is unsigned; two and four are signed.</param>
/// <param name="divisor">The stored number over this is the value in the unit that the name ends with.</param>
internal sealed class FieldInfo(string name, FieldKind kind, int bytes, int divisor, string meaning)
{
    public readonly string Name = name, Meaning = meaning;
    public readonly FieldKind Kind = kind;
    public readonly int Bytes = bytes, Divisor = divisor;
}
