namespace BioTrack.VirtualBoard.Parts;

/// <summary>The TB6612FNG's truth table. The world's motors slow down alike whether they brake or coast.</summary>
internal static class MotorDriver
{
    /// <summary>The mean voltage across one channel's motor, in thousandths of the supply.</summary>
    public static int Output(Chip chip, bool standby, int in1, int in2, int pwm) =>
        (int)Math.Round(chip.Duties[pwm] * 1000) * (standby, chip.Levels[in1], chip.Levels[in2]) switch
        {
            (true, true, false) => 1,
            (true, false, true) => -1,
            _ => 0,
        };
}
