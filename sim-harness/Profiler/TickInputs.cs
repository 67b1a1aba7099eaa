using System.Runtime.InteropServices;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Profiler.Player;

namespace BioTrack.Profiler;

/// <summary>Writes what a <see cref="ReplayRunner"/> reads.</summary>
internal static class TickInputs
{
    public static byte[] Setup(RobotSettings settings, byte[]? learned) =>
        [.. MemoryMarshal.AsBytes(settings.Values.AsSpan()), .. learned ?? []];

    public static byte[] Tick(SensorInputs senses, byte[] received)
    {
        byte[] cue = [.. new byte[TickInput.FrameAt], .. senses.HasFrame ? senses.Frame : [], .. received];
        void Put(int at, int value) => MemoryMarshal.Write(cue.AsSpan(at), value);
        Put(TickInput.TimeMsAt, senses.TimeMs);
        Put(TickInput.FrameAgeMsAt, senses.FrameAgeMs);
        Put(TickInput.LeftCountAt, senses.LeftCount);
        Put(TickInput.RightCountAt, senses.RightCount);
        Put(TickInput.BatteryAt, senses.BatteryMillivolts);
        Put(TickInput.LastTickMsAt, senses.LastTickMs);
        Put(TickInput.HasFrameAt, senses.HasFrame ? 1 : 0);
        return cue;
    }
}
