namespace BioTrack.HostLink.Logs;

/// <summary>
/// Gives entries of equal time one order, since MCAP does not and other tools change it. What a tick was given comes
/// before it, and what holds from the next tick comes after it.
/// </summary>
internal static class EntryOrder
{
    /// <summary>
    /// Far more than one tick ever has. It bounds the memory for a file whose times are all the same.
    /// </summary>
    private const int MaxGroup = 1024;

    /// <param name="entries">In order of time, each with its number within its topic.</param>
    public static IEnumerable<LogEntry> Sort(IEnumerable<(LogEntry Entry, uint Sequence)> entries)
    {
        List<(LogEntry Entry, uint Sequence)> group = [];
        bool atStart = true;
        IEnumerable<LogEntry> Sorted() =>
            group.OrderBy(item => (Rank(item.Entry, atStart), item.Sequence)).Select(item => item.Entry);

        foreach ((LogEntry Entry, uint Sequence) next in entries)
        {
            if (group is [var first, ..] && (first.Entry.TimeNs != next.Entry.TimeNs || group.Count == MaxGroup))
            {
                foreach (LogEntry entry in Sorted()) yield return entry;
                group.Clear();
                atStart = false;
            }

            group.Add(next);
        }

        foreach (LogEntry entry in Sorted()) yield return entry;
    }

    private static int Rank(LogEntry entry, bool atStart) => entry switch
    {
        SceneEntry => 0,
        SettingsEntry => atStart ? 1 : 9,
        AdvisorsEntry => atStart ? 2 : 10,
        EventEntry => 3,
        TruthEntry => 4,
        TeamEntry => 5,
        FrameEntry => 6,
        MotionEntry => 7,
        TickEntry => 8,
        SnapshotEntry => 11,
        _ => 12,
    };
}
