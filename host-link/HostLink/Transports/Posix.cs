using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace BioTrack.HostLink.Transports;

/// <summary>The few calls on terminals that .NET does not offer, for Linux and macOS.</summary>
internal static class Posix
{
    public const int NotPermitted = 1, AccessDenied = 13, Busy = 16;

    private const int ReadWrite = 2, LockAloneOrFail = 2 | 4;

    /// <summary>Never wait, never become the controlling terminal, and do not pass to child processes.</summary>
    private static readonly int OpenFlags =
        ReadWrite | (OperatingSystem.IsMacOS() ? 0x4 | 0x20000 | 0x1000000 : 0x800 | 0x100 | 0x80000);

    /// <summary>The handle is invalid if the device did not open, and <paramref name="error"/> then says why.</summary>
    public static SafeFileHandle OpenDevice(string path, out int error)
    {
        int descriptor = open(Encoding.UTF8.GetBytes($"{path}\0"), OpenFlags);
        error = descriptor < 0 ? Marshal.GetLastPInvokeError() : 0;
        return new SafeFileHandle(descriptor, ownsHandle: true);
    }

    public static bool TryLock(SafeFileHandle device) => flock(device, LockAloneOrFail) == 0;

    public static bool IsTerminal(SafeFileHandle device) => isatty(device) == 1;

    [DllImport("libc", SetLastError = true)]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc")]
    private static extern int flock(SafeFileHandle file, int operation);

    [DllImport("libc")]
    private static extern int isatty(SafeFileHandle file);
}
