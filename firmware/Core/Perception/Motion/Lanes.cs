namespace BioTrack.Core.Perception.Motion;

/// <summary>
/// The interpreter charges the same for any addition, so ESTMD keeps several small numbers, called lanes, in one
/// 64-bit word and works on all at once. A call would cost more than it saves, so the operations are written in place:
/// <list type="bullet">
/// <item>Add, subtract, scale: plain +, - and *. A bias keeps each lane from borrowing from the next.</item>
/// <item>Divide by 2^n: shift right, then mask off the bits that fell in from the next lane.</item>
/// <item>Neighbouring rows: shift the word by a whole lane.</item>
/// <item>Flags to masks: a lane's top bit is its flag; flags - (flags >> width) fills the bits under each flag.</item>
/// <item>Subtract, stopping at 0: set the flags, subtract, and keep the lanes whose flag survived.</item>
/// <item>Dot product: the top lane of a * b is the sum of a's lanes times b's in reverse order.</item>
/// </list>
/// </summary>
internal static class Lanes
{
    /// <summary>A 1 in each of four 16-bit lanes. Multiply it to repeat any value.</summary>
    public const ulong Wide = 0x0001_0001_0001_0001;

    public const int WideBits = 16;
    public const ulong WideFlags = 0x8000 * Wide;

    /// <summary>A 1 in each of eight 8-bit lanes.</summary>
    public const ulong Narrow = 0x0101_0101_0101_0101;

    public const ulong NarrowFlags = 0x80 * Narrow;
}
