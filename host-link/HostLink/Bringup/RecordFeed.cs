using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Bringup;

/// <summary>A robot's telemetry, for one who waits on it.</summary>
internal sealed class RecordFeed(RobotClient robot, CancellationToken cancel)
{
    /// <summary>How many records never arrived, between those that were taken.</summary>
    public int Missed { get; private set; }

    /// <summary>The next records that arrive from now on.</summary>
    public int[][] Take(int count)
    {
        while (robot.Updates.TryRead(out LinkUpdate? old)) Check(old);
        return [.. Enumerable.Range(0, count).Select(_ => Next())];
    }

    /// <summary>The record after the last one taken.</summary>
    public int[] Next()
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        timeout.CancelAfter(RobotClient.UsualAnswerLimit);
        try
        {
            while (true)
            {
                LinkUpdate update = robot.Updates.ReadAsync(timeout.Token).AsTask().GetAwaiter().GetResult();
                if (Check(update) is not { } record) continue;
                Missed += record.Missed;
                return record.Values;
            }
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new LinkException(
                $"{robot.Address}: the robot sends no telemetry. Five flashes of its LED mean a fault.");
        }
    }

    private static TelemetryUpdate? Check(LinkUpdate update) => update switch
    {
        LinkNotice { Change: LinkChange.Restarted } notice => throw new LinkException(
            $"{notice.Message} If that was as a motor started, check the supply and the capacitor on VM."),
        _ => update as TelemetryUpdate,
    };
}
