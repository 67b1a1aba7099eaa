namespace BioTrack.VirtualBoard.Parts;

/// <summary>
/// How one robot was put together. For each part, 1 is as drawn, -1 has its wires crossed, 0 is loose.
/// </summary>
/// <param name="BatteryGain">The converter's reading over the truth. Chips differ by up to a tenth.</param>
internal sealed record Wiring(
    int LeftMotor = 1, int RightMotor = 1, int LeftEncoder = 1, int RightEncoder = 1, double BatteryGain = 1)
{
    /// <summary>The battery's divider, in kilohms.</summary>
    public const int UpperKilohms = 100, LowerKilohms = 27;

    /// <summary>Each encoder's cable is in the other's socket.</summary>
    public bool EncodersSwapped { get; init; }
}
