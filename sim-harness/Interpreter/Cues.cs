using System.Runtime.InteropServices;
using BioTrack.Core;
using BioTrack.Core.Settings;
using BioTrack.Interpreter.Player;

namespace BioTrack.Interpreter;

/// <summary>Writes what a <see cref="Deck"/> reads.</summary>
internal static class Cues
{
    public static byte[] Setup(RobotSettings settings, byte[]? learned) =>
        [.. MemoryMarshal.AsBytes(settings.Values.AsSpan()), .. learned ?? []];

    public static byte[] Tick(Senses senses, byte[] received)
    {
        byte[] cue = [.. new byte[Cue.FrameAt], .. senses.HasFrame ? senses.Frame : [], .. received];
        void Put(int at, int value) => MemoryMarshal.Write(cue.AsSpan(at), value);
        Put(Cue.TimeMsAt, senses.TimeMs);
        Put(Cue.FrameAgeMsAt, senses.FrameAgeMs);
        Put(Cue.LeftCountAt, senses.LeftCount);
        Put(Cue.RightCountAt, senses.RightCount);
        Put(Cue.BatteryAt, senses.BatteryMillivolts);
        Put(Cue.LastTickMsAt, senses.LastTickMs);
        Put(Cue.HasFrameAt, senses.HasFrame ? 1 : 0);
        return cue;
    }
}
