using BioTrack.HostLink.Transports;
using Microsoft.Win32.SafeHandles;

namespace BioTrack.HostLink.Serving;

/// <summary>A device that any program can open as a serial port, on Linux and macOS.</summary>
internal sealed class PseudoTerminal : IServedPort
{
    private readonly SafeFileHandle _master;

    /// <summary>Held open, or the terminal would hang up whenever no host is there.</summary>
    private readonly SafeFileHandle _farEnd;

    public PseudoTerminal()
    {
        if (OperatingSystem.IsWindows())
            throw new LinkException("--pty: Windows has no pseudo-terminals. Use --listen.");
        _master = Posix.OpenDevice("/dev/ptmx", out _);
        Address = (_master.IsInvalid ? null : Posix.FarEndOf(_master)) ?? "";
        _farEnd = Posix.OpenDevice(Address, out _);
        if (!_farEnd.IsInvalid && Posix.MakeRaw(_farEnd)) return;
        Dispose();
        throw new LinkException("--pty: this system gives no pseudo-terminal. Use --listen.");
    }

    public string Address { get; }

    /// <summary>What a terminal's input queue holds on macOS. Linux holds more.</summary>
    public int ReceiveRingBytes => OperatingSystem.IsMacOS() ? 1024 : 4096;

    /// <summary>The rate that the host has set, which the terminal itself ignores. Null if it has none.</summary>
    public int? Baud => Posix.BaudOf(_farEnd);

    public int Read(byte[] buffer, int offset, int most) =>
        most > 0 ? Posix.Read(_master, buffer.AsSpan(offset, most)) : 0;

    public int Write(byte[] bytes, int count)
    {
        Posix.Write(_master, bytes, count);
        return count;
    }

    public void Wait(int milliseconds)
    {
        if (!Posix.AwaitBytes(_master, milliseconds)) Posix.ClearExclusiveMode(_farEnd);
    }

    public void Dispose()
    {
        _farEnd.Dispose();
        _master.Dispose();
    }
}
