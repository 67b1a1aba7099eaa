using BioTrack.Files;

namespace BioTrack.HostLink.Logs;

/// <param name="TimeS">Since the log began.</param>
/// <param name="Yuyv">As <see cref="Core.Common.FrameFormat"/> describes it.</param>
/// <param name="Tick">The tick that was given this frame. Null for a snapshot, and in the log of a baseline.</param>
internal sealed record LoggedFrame(double TimeS, byte[] Yuyv, TickEntry? Tick);

/// <summary>The pictures of a log, to be used again.</summary>
internal static class LoggedFrames
{
    /// <summary>Tells a log from a video or a folder of images.</summary>
    public static bool IsLog(string path) =>
        File.Exists(path) && (path.EndsWith(".mcap", StringComparison.OrdinalIgnoreCase) || LogFile.IsMcap(path));

    /// <summary>Frames and snapshots, in order of time.</summary>
    /// <exception cref="InputException">The log holds none.</exception>
    public static IEnumerable<LoggedFrame> Read(LogReader log)
    {
        ImageEntry? image = null;
        bool any = false;
        foreach (LogEntry entry in log.Entries())
        {
            if (image is not null && entry is ImageEntry or TickEntry)
            {
                TickEntry? tick = image is FrameEntry && entry.TimeNs == image.TimeNs ? entry as TickEntry : null;
                yield return new LoggedFrame(log.SecondsTo(image), image.Data, tick);
                image = null;
            }

            if (entry is ImageEntry next) (image, any) = (next, true);
        }

        if (image is not null) yield return new LoggedFrame(log.SecondsTo(image), image.Data, null);
        if (!any)
            throw new InputException(
                $"{log.Name}: holds no frames. `sim` and `hil` log every frame, and `record --snapshots` some.");
    }
}
