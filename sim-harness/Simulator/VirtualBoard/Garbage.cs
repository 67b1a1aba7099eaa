namespace BioTrack.VirtualBoard;

/// <summary>
/// The bytes that a library call allocates, as measured on a 32-bit build of the interpreter, which copies a struct to
/// the heap each time that it is passed. Calls that are not here allocate nothing.
/// </summary>
internal enum Garbage
{
    PinRead = 48,
    CounterRead = 108,
    Checksum = 96,
    ByteTransfer = 144,
}
