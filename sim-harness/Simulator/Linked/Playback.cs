using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.Simulator.Chases;

namespace BioTrack.Simulator.Linked;

/// <param name="SeenTicks">In how many of the ticks the robot measured a target.</param>
internal sealed record PlaybackResult(int Ticks, double TimeS, int SeenTicks, string TraceHash);

/// <summary>Plays a recording into a robot. It does not answer the motors, so steering is not tested.</summary>
internal static class Playback
{
    /// <summary>A robot that has been stuck for this many ticks is armed anew, so that it looks ahead again.</summary>
    private const int MaxStuckTicks = 5;

    /// <param name="log">Given every frame and every tick.</param>
    /// <param name="progress">Told the fraction done, where the length is known.</param>
    public static PlaybackResult Run(
        IRecording recording,
        LinkedController robot,
        Action<LogEntry> log,
        Action<double> progress,
        CancellationToken cancel)
    {
        var hash = new TraceHash();
        int ticks = 0, seen = 0, stuckTicks = 0;
        foreach ((SensorInputs inputs, TickEntry? logged) in recording.Ticks(progress))
        {
            cancel.ThrowIfCancellationRequested();
            if (logged is not null && (logged.Values[Field.Orders] & Orders.Armed) != 0) robot.ArmAtNextTick();
            Duties duties = robot.Tick(inputs);
            int[] values = robot.Telemetry;
            hash.Add(duties, values);
            if (inputs.HasFrame) log(new FrameEntry(inputs.Frame) { TimeNs = inputs.TimeMs * LogEntry.NsPerMs });
            log(new TickEntry(ticks++, values) { TimeNs = inputs.TimeMs * LogEntry.NsPerMs });
            if (values[Field.Zone] != 0) seen++;

            stuckTicks = IsStuck((Mode)values[Field.Mode], duties, logged) ? stuckTicks + 1 : 0;
            if (stuckTicks < MaxStuckTicks) continue;
            robot.ArmAtNextTick();
            stuckTicks = 0;
        }

        return new PlaybackResult(ticks, ticks * Robot.TickMs / 1000.0, seen, hash.ToString());
    }

    /// <summary>Disarmed where the logged robot was not, or trying to turn a camera that cannot turn.</summary>
    private static bool IsStuck(Mode mode, Duties duties, TickEntry? logged) => logged is not null
        ? mode == Mode.Idle && (Mode)logged.Values[Field.Mode] != Mode.Idle
        : mode == Mode.Idle || (mode is Mode.Search or Mode.Encircle or Mode.BackOff && duties != default);
}
