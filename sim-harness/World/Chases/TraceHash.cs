using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace BioTrack.World.Chases;

/// <summary>One hash over all that a controller put out. It is the same wherever the controller ran.</summary>
internal sealed class TraceHash
{
    private readonly XxHash64 _hash = new();

    public void Add(Duties duties, int[] telemetry)
    {
        _hash.Append(MemoryMarshal.AsBytes([duties.LeftPermille, duties.RightPermille]));
        _hash.Append(MemoryMarshal.AsBytes(telemetry.AsSpan()));
    }

    public override string ToString() => $"{_hash.GetCurrentHashAsUInt64():x16}";
}
