using BioTrack.Files;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Logs;

/// <param name="SkippedBytes">What was cut off in mid-record, or failed its checksum.</param>
internal sealed record RepairResult(long Messages, double DurationS, long SkippedBytes, bool WasWhole);

/// <summary>Copies every intact message of a log, byte for byte, into a new file with an index.</summary>
internal static class LogRepair
{
    public static RepairResult Run(string path, string outPath, bool overwrite, Action<double>? progress = null)
    {
        using var damaged = McapReader.Open(path);
        LogFile.RequireFree(outPath, overwrite: true);
        if (OutputFile.IsDevice(outPath)) throw new InputException($"{outPath}: is a device; a log needs a file.");
        if (Path.GetFullPath(outPath) == Path.GetFullPath(path))
            throw new InputException($"{outPath}: is the log to repair, which is left as it is. Name a new file.");
        LogFile.RequireFree(outPath, overwrite);

        (long messages, long firstNs, long lastNs) = (0, long.MaxValue, 0);
        OutputFile.Write(outPath, file =>
        {
            var whole = new McapWriter(file, LogWriter.Library);
            foreach (McapRecord record in damaged.Records())
            {
                if (record is McapMetadata metadata) whole.Write(metadata);
                if (record is McapChannel channel) whole.Declare(channel);
                if (record is not McapMessage message) continue;
                whole.Write(message.Channel, message.TimeNs, message.Data.Span);
                (messages, firstNs, lastNs) =
                    (messages + 1, Math.Min(firstNs, message.TimeNs), Math.Max(lastNs, message.TimeNs));
                progress?.Invoke(damaged.FractionRead);
            }

            if (messages == 0)
                throw new InputException($"{path}: holds no whole message, so there is nothing to save.");
            whole.Finish();
        });
        double durationS = (double)(lastNs - firstNs) / LogEntry.NsPerS;
        return new RepairResult(
            messages, durationS, damaged.SkippedBytes, damaged.HasFooter && damaged.SkippedBytes == 0);
    }
}
