using BioTrack.Files;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Logs;

/// <param name="SkippedBytes">What was cut off in mid-record, or failed its checksum.</param>
/// <param name="WasWhole">The log had its index, and no check found a fault in it.</param>
internal sealed record RepairResult(long Messages, double DurationS, long SkippedBytes, bool WasWhole, int Attachments);

/// <summary>
/// Copies all that is intact in a log, whatever its topic, byte for byte into a new file with an index.
/// </summary>
internal static class LogRepair
{
    public static RepairResult Run(
        string path, string outPath, bool overwrite, Action<double>? progress = null, bool compress = false)
    {
        using var damaged = McapReader.Open(path);
        LogFile.RequireFree(outPath, overwrite: true);
        if (OutputFile.IsDevice(outPath)) throw new InputException($"{outPath}: is a device; a log needs a file.");
        if (RealPath(outPath) == RealPath(path))
            throw new InputException($"{outPath}: is the log to repair, which is left as it is. Name a new file.");
        LogFile.RequireFree(outPath, overwrite);

        RepairResult? result = null;
        OutputFile.Write(outPath, file =>
        {
            result = Copy(damaged, file, progress, compress);
            if (result.Messages == 0)
                throw new InputException($"{path}: holds no whole message, so there is nothing to save.");
        });
        return result!;
    }

    public static RepairResult Copy(
        McapReader damaged, Stream file, Action<double>? progress = null, bool compress = false)
    {
        McapContents contents = damaged.Contents;
        var whole = new McapWriter(
            file, LogWriter.Library, contents.Profile, compress ? McapCompression.Zstd : McapCompression.None);
        foreach (McapMetadata metadata in MetadataOf(contents)) whole.Write(metadata);
        SortedDictionary<ushort, McapChannel> channels = ChannelRecovery.ChannelsOf(contents);
        foreach (McapChannel channel in channels.Values) whole.Declare(channel);

        (long messages, long malformedBytes, long firstNs, long lastNs) = (0, 0, long.MaxValue, 0);
        foreach (McapMessage message in damaged.Messages())
        {
            McapChannel channel = channels[message.ChannelId];
            if (message.TimeNs < 0 || IsMalformed(message, channel))
            {
                malformedBytes += McapFormat.PrefixBytes + message.Data.Length;
                continue;
            }

            whole.Write(channel, message.TimeNs, message.Data.Span, message.Sequence, message.PublishTimeNs);
            (messages, firstNs, lastNs) = (messages + 1, Math.Min(firstNs, message.TimeNs), message.TimeNs);
            progress?.Invoke(damaged.FractionRead);
        }

        whole.Flush();
        foreach (McapAttachment attachment in contents.Attachments)
            whole.Write(attachment, damaged.RecordOf(attachment));
        whole.Finish();
        return new RepairResult(
            messages,
            messages == 0 ? 0 : (double)(lastNs - firstNs) / LogEntry.NsPerS,
            contents.SkippedBytes + malformedBytes,
            contents is { HasFooter: true, IsDamaged: false } && malformedBytes == 0,
            contents.Attachments.Count);
    }

    private static bool IsMalformed(McapMessage message, McapChannel channel) =>
        !message.IsVerified && channel.Encoding == McapFormat.JsonEncoding && !McapFormat.IsJson(message.Data.Span);

    /// <summary>A damaged log's header comes from its best copy.</summary>
    private static IEnumerable<McapMetadata> MetadataOf(McapContents contents) =>
        contents.IsDamaged && LogHeader.Find(contents) is { } header
            ? contents.Metadata.Where(metadata => metadata.Name != LogHeader.RecordName)
                .Prepend(new McapMetadata(LogHeader.RecordName, header))
            : contents.Metadata;

    private static string RealPath(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null)
        ?? Path.GetFullPath(path);
}
