using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Viewer.Reports;

namespace BioTrack.HostLink.Viewer;

/// <summary>Makes the page that plays a log of any length.</summary>
internal static class Report
{
    /// <param name="added">
    /// What motion capture measured, in order of time on the log's clock: a <see cref="TruthEntry"/> for each moment,
    /// and a <see cref="SceneEntry"/> and an <see cref="OutcomeEntry"/> if it has them. It replaces the log's truth.
    /// </param>
    /// <param name="fromS">With <paramref name="toS"/>, the part to show, in seconds since the log began.</param>
    public static void Write(
        LogReader log,
        string path,
        IEnumerable<LogEntry>? added = null,
        double fromS = 0,
        double toS = double.PositiveInfinity)
    {
        LogFile.RequireNoLog(path);
        IEnumerable<LogEntry> entries = added is null
            ? log.Entries()
            : Merge(log.Entries().Where(entry => entry is not (TruthEntry or OutcomeEntry)), added);
        var contents = ReportContents.Read(log, entries, fromS, toS);
        OutputFile.WriteText(path, html => PageWriter.WriteReport(html, contents.Messages()));
    }

    /// <summary>The page as text, for a server to send.</summary>
    /// <param name="part">The times to show, from a server that can show others too.</param>
    public static string ToHtml(LogReader log, (double FromS, double ToS)? part = null)
    {
        (double fromS, double toS) = part ?? (0, double.PositiveInfinity);
        using var html = new StringWriter();
        PageWriter.WriteReport(
            html, ReportContents.Read(log, log.Entries(), fromS, toS).Messages(part is not null));
        return html.ToString();
    }

    private static IEnumerable<LogEntry> Merge(IEnumerable<LogEntry> logged, IEnumerable<LogEntry> added)
    {
        using IEnumerator<LogEntry> other = added.GetEnumerator();
        bool more = other.MoveNext();
        foreach (LogEntry entry in logged)
        {
            for (; more && other.Current.TimeNs <= entry.TimeNs; more = other.MoveNext()) yield return other.Current;
            yield return entry;
        }

        for (; more; more = other.MoveNext()) yield return other.Current;
    }
}
