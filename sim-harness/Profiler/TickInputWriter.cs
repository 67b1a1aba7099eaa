using System.Runtime.InteropServices;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Profiler.Player;

namespace BioTrack.Profiler;

/// <summary>Writes what a <see cref="ReplayRunner"/> reads.</summary>
internal static class TickInputWriter
{
    public static byte[] Setup(RobotSettings settings, byte[]? learned) =>
        [.. MemoryMarshal.AsBytes(settings.Values.AsSpan()), .. learned ?? []];

    public static byte[] Tick(SensorInputs inputs, byte[] received)
    {
        byte[] input = [.. new byte[TickInput.FrameAt], .. inputs.HasFrame ? inputs.Frame : [], .. received];
        void Put(int at, int value) => MemoryMarshal.Write(input.AsSpan(at), value);
        Put(TickInput.TimeMsAt, inputs.TimeMs);
        Put(TickInput.FrameAgeMsAt, inputs.FrameAgeMs);
        Put(TickInput.LeftCountAt, inputs.LeftCount);
        Put(TickInput.RightCountAt, inputs.RightCount);
        Put(TickInput.BatteryAt, inputs.BatteryMillivolts);
        Put(TickInput.LastTickMsAt, inputs.LastTickMs);
        Put(TickInput.HasFrameAt, inputs.HasFrame ? 1 : 0);
        return input;
    }
}
