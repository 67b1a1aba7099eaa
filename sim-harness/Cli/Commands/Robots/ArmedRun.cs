using System.Diagnostics;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.Cli.Commands.Robots;

/// <summary>Tells the user what a robot does from the moment that the host has armed it.</summary>
internal sealed class ArmedRun(RobotClient robot, TextWriter output)
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private int[] _latest = new int[Field.Count];
    private bool _started;

    public double Seconds => _clock.Elapsed.TotalSeconds;

    /// <summary>Where the robot believes that it is.</summary>
    public string Travel =>
        $"{Value(Field.X):F2} m ahead and {Value(Field.Y):F2} m left of the start, "
        + $"turned by {Value(Field.Heading):F0}°";

    /// <summary>Prints what has happened since the last call. False once the run is over.</summary>
    /// <exception cref="LinkException">The robot stopped for a reason that the user must see to.</exception>
    public bool Follow()
    {
        while (robot.Updates.TryRead(out LinkUpdate? update))
        {
            switch (update)
            {
                case LinkNotice { Change: LinkChange.Lost }:
                    throw new LinkException($"{robot.Address}: the link was lost. The robot stops by itself.");
                case LinkNotice { Change: LinkChange.Restarted } notice:
                    throw new LinkException(notice.Message);
                case RobotEvent { Kind: not (EventKind.Stopped or EventKind.Booted) } happened:
                    output.WriteLine($"{Seconds,6:F1} s  {happened.Message}");
                    break;

                // Events can be lost on a bad line, so the end is read from the records, which keep coming.
                case TelemetryUpdate { Values: var values } when !GoesOn(values):
                    return false;
            }
        }

        return true;
    }

    private bool GoesOn(int[] values)
    {
        // Records from before the arming may still be on their way.
        bool armed = (ArmedBy)values[Field.ArmedBy] == ArmedBy.Host || (values[Field.Orders] & Orders.Armed) != 0;
        _started |= armed || Seconds > 1;
        if (!_started) return true;
        _latest = values;
        var reason = (StopReason)values[Field.StopReason];
        if ((ArmedBy)values[Field.ArmedBy] == ArmedBy.Host) return (Mode)values[Field.Mode] != Mode.Captured;
        if (reason is StopReason.Asked or StopReason.None) return false;
        throw new LinkException($"{robot.Address}: the robot stopped by itself: {RobotEvent.InWords(reason)}.");
    }

    private double Value(int field) => (double)_latest[field] / FieldTable.Describe(field).Divisor;
}
