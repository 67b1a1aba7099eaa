namespace BioTrack.HostLink.Sharing;

internal static class Background
{
    /// <summary>Runs work on a thread of its own: a stop must not queue behind a busy thread pool.</summary>
    public static Thread Run(string name, Action work)
    {
        var thread = new Thread(() => work()) { IsBackground = true, Name = name };
        thread.Start();
        return thread;
    }
}
