using System.IO.Hashing;
using System.Runtime.InteropServices;
using BioTrack.Core.Telemetry;

namespace BioTrack.Simulator.Chases;

/// <summary>One hash over all that a controller put out. Without timings, it is the same wherever that ran.</summary>
internal sealed class TraceHash
{
    private readonly XxHash64 _hash = new();

    public void Add(Duties duties, int[] telemetry)
    {
        Span<int> values = stackalloc int[telemetry.Length];
        for (int field = 0; field < values.Length; field++) values[field] = IsTiming(field) ? 0 : telemetry[field];
        _hash.Append(MemoryMarshal.AsBytes([duties.LeftPermille, duties.RightPermille]));
        _hash.Append(MemoryMarshal.AsBytes(values));
    }

    public override string ToString() => $"{_hash.GetCurrentHashAsUInt64():x16}";

    private static bool IsTiming(int field) => field is Field.LastTickMs or (>= Field.CameraTime and <= Field.Fault);
}
