using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace BioTrack.HostLink.Transports;

/// <summary>The few calls on terminals and signals that .NET does not offer, for Linux and macOS.</summary>
internal static class Posix
{
    public const int NotPermitted = 1, AccessDenied = 13, Busy = 16;

    private const int ReadWrite = 2, LockAloneOrFail = 2 | 4, Readable = 1, FirstFastBaudCode = 0x1001;

    /// <summary>More than the structure takes on any system. Only libc looks inside it.</summary>
    private const int TermiosBytes = 256;

    private static readonly Lock Naming = new();

    /// <summary>Never wait, never become the controlling terminal, and do not pass to child processes.</summary>
    private static readonly int OpenFlags =
        ReadWrite | (OperatingSystem.IsMacOS() ? 0x4 | 0x20000 | 0x1000000 : 0x800 | 0x100 | 0x80000);

    /// <summary>Baud rates by Linux's codes for them: from 1, and from <see cref="FirstFastBaudCode"/>.</summary>
    private static readonly int[] SlowBauds =
        [50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19_200, 38_400];

    private static readonly int[] FastBauds =
    [
        57_600, 115_200, 230_400, 460_800, 500_000, 576_000, 921_600, 1_000_000, 1_152_000, 1_500_000, 2_000_000,
        2_500_000, 3_000_000, 3_500_000, 4_000_000,
    ];

    /// <summary>The handle is invalid if the device did not open, and <paramref name="error"/> then says why.</summary>
    public static SafeFileHandle OpenDevice(string path, out int error)
    {
        int descriptor = open(Encoding.UTF8.GetBytes($"{path}\0"), OpenFlags);
        error = descriptor < 0 ? Marshal.GetLastPInvokeError() : 0;
        return new SafeFileHandle(descriptor, ownsHandle: true);
    }

    public static bool TryLock(SafeFileHandle device) => flock(device, LockAloneOrFail) == 0;

    public static bool IsTerminal(SafeFileHandle device) => isatty(device) == 1;

    /// <summary>Unlocks the far end of a new pseudo-terminal and returns its path, or null if that fails.</summary>
    public static string? FarEndOf(SafeFileHandle master)
    {
        // ptsname answers in a buffer that all threads share.
        lock (Naming)
            return grantpt(master) == 0 && unlockpt(master) == 0 ? Marshal.PtrToStringUTF8(ptsname(master)) : null;
    }

    /// <summary>No echo and no line editing: bytes pass as they are.</summary>
    public static bool MakeRaw(SafeFileHandle terminal)
    {
        byte[] termios = new byte[TermiosBytes];
        if (tcgetattr(terminal, termios) != 0) return false;
        cfmakeraw(termios);
        return tcsetattr(terminal, 0, termios) == 0;
    }

    /// <summary>The speed that a terminal is set to, or null if it has none.</summary>
    public static int? BaudOf(SafeFileHandle terminal)
    {
        byte[] termios = new byte[TermiosBytes];
        if (tcgetattr(terminal, termios) != 0) return null;

        // macOS and newer C libraries give the rate itself, and older ones a code.
        int speed = cfgetospeed(termios);
        if (speed <= 0) return null;
        if (speed <= SlowBauds.Length) return SlowBauds[speed - 1];
        return (uint)(speed - FirstFastBaudCode) < FastBauds.Length ? FastBauds[speed - FirstFastBaudCode] : speed;
    }

    /// <summary>Suspends this process as Ctrl+Z does, and returns when it is resumed.</summary>
    public static void Suspend() => _ = raise(OperatingSystem.IsMacOS() ? 17 : 19);

    /// <summary>Lifts the exclusive mode that a killed program leaves on a terminal.</summary>
    public static void ClearExclusiveMode(SafeFileHandle terminal) =>
        _ = ioctl(terminal, OperatingSystem.IsMacOS() ? 0x2000740Eu : 0x540Du);

    /// <summary>Returns 0 where it would have to wait.</summary>
    public static int Read(SafeFileHandle device, Span<byte> buffer) =>
        (int)Math.Max(0, read(device, ref buffer[0], buffer.Length));

    /// <summary>Returns 0 where it would have to wait.</summary>
    public static int Write(SafeFileHandle device, byte[] bytes, int count) =>
        (int)Math.Max(0, write(device, bytes, count));

    /// <summary>False if the time passed with nothing to read.</summary>
    public static bool AwaitBytes(SafeFileHandle device, int milliseconds) =>
        poll([(int)device.DangerousGetHandle(), Readable], 1, milliseconds) > 0;

    [DllImport("libc", SetLastError = true)]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc")]
    private static extern int flock(SafeFileHandle file, int operation);

    [DllImport("libc")]
    private static extern int isatty(SafeFileHandle file);

    [DllImport("libc")]
    private static extern int grantpt(SafeFileHandle master);

    [DllImport("libc")]
    private static extern int unlockpt(SafeFileHandle master);

    [DllImport("libc")]
    private static extern nint ptsname(SafeFileHandle master);

    [DllImport("libc")]
    private static extern int tcgetattr(SafeFileHandle terminal, [Out] byte[] termios);

    [DllImport("libc")]
    private static extern int cfgetospeed(byte[] termios);

    [DllImport("libc")]
    private static extern int raise(int signal);

    [DllImport("libc")]
    private static extern void cfmakeraw([In, Out] byte[] termios);

    [DllImport("libc")]
    private static extern int tcsetattr(SafeFileHandle terminal, int when, byte[] termios);

    [DllImport("libc")]
    private static extern int ioctl(SafeFileHandle file, nuint request);

    [DllImport("libc")]
    private static extern nint read(SafeFileHandle file, ref byte buffer, nint count);

    [DllImport("libc")]
    private static extern nint write(SafeFileHandle file, byte[] bytes, nint count);

    [DllImport("libc")]
    private static extern int poll([In, Out] int[] descriptorAndEvents, nuint count, int milliseconds);
}
