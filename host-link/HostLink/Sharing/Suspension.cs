using System.Runtime.InteropServices;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Sharing;

/// <summary>Ctrl+Z. A suspended holder would keep `stop` from the robot, so each lets go of its port first.</summary>
internal static class Suspension
{
    private static readonly Lock Registering = new();
    private static readonly List<Func<Action?>> Holders = [];
    private static PosixSignalRegistration? _signal;

    /// <param name="letGo">Called before the process is suspended. What it returns is run when it resumes.</param>
    public static void Add(Func<Action?> letGo)
    {
        lock (Registering)
        {
            Holders.Add(letGo);
            if (!OperatingSystem.IsWindows()) _signal ??= PosixSignalRegistration.Create(PosixSignal.SIGTSTP, Suspend);
        }
    }

    public static void Remove(Func<Action?> letGo)
    {
        lock (Registering) Holders.Remove(letGo);
    }

    private static void Suspend(PosixSignalContext signal)
    {
        signal.Cancel = true;
        Func<Action?>[] holders;
        lock (Registering) holders = [.. Holders];
        Action[] resumptions = [.. holders.Select(letGo => letGo()).OfType<Action>()];
        Posix.Suspend();
        foreach (Action resume in resumptions) Background.Run("port takeover", resume);
    }
}
