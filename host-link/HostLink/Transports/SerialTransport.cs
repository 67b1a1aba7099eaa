using System.IO.Ports;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace BioTrack.HostLink.Transports;

/// <summary>A serial port: eight bits, no parity, one stop bit, no flow control.</summary>
internal sealed class SerialTransport(SerialPort port, SafeFileHandle? portLock) : ITransport
{
    private const int ReadWaitMs = 100, WriteLimitMs = 2000;

    public int? Baud => port.BaudRate;

    public static SerialTransport Open(string name, int baud)
    {
        SafeFileHandle? portLock = OperatingSystem.IsWindows() ? null : LockDevice(name);
        SerialPort? port = null;
        try
        {
            port = Configure(name, baud);
            port.Open();
            port.DiscardInBuffer();
            return new SerialTransport(port, portLock);
        }
        catch (Exception e) when (IsPortFault(e) || e is ArgumentException)
        {
            port?.Dispose();
            portLock?.Dispose();
            throw new LinkException(e switch
            {
                // Windows says this of a port that is open elsewhere, and has no forbidden ports.
                UnauthorizedAccessException when portLock is null => Explain(name, Posix.Busy),
                FileNotFoundException => Missing(name),
                _ => $"{name}: cannot be opened at {baud} baud: {e.Message}",
            }, e);
        }
    }

    /// <summary>Many boards wire DTR and RTS to reset and boot mode. With both released the robot runs.</summary>
    public static SerialPort Configure(string name, int baud) => new(name, baud, Parity.None, 8, StopBits.One)
    {
        Handshake = Handshake.None,
        DtrEnable = false,
        RtsEnable = false,
        ReadTimeout = ReadWaitMs,
        WriteTimeout = WriteLimitMs,
    };

    /// <summary>What to tell the user about the system's error number for a device that did not open.</summary>
    public static string Explain(string name, int error) => error switch
    {
        Posix.Busy => $"{name}: the port is busy: another program has it open. Close that first.",
        Posix.AccessDenied or Posix.NotPermitted =>
            $"{name}: permission denied. On Linux, join the port's group "
                + "(sudo usermod -aG dialout $USER) and log in again.",
        _ when !Path.Exists(name) => Missing(name),
        _ => $"{name}: cannot be opened: {Marshal.GetPInvokeErrorMessage(error)}.",
    };

    public bool TrySetBaud(int baud)
    {
        int before = port.BaudRate;
        if (TrySet(baud)) return true;

        // A driver that refuses a rate may have applied part of the change.
        TrySet(before);
        return false;
    }

    public int Read(byte[] buffer)
    {
        try
        {
            int count = port.BaseStream.Read(buffer, 0, buffer.Length);
            return count > 0 ? count : throw new IOException("the device is gone");
        }
        catch (TimeoutException)
        {
            // On some systems a pulled cable only makes reads time out.
            return portLock is null || Posix.IsTerminal(portLock) ? 0 : throw new IOException("the device is gone");
        }
        catch (Exception e) when (e is not IOException && IsPortFault(e))
        {
            throw new IOException(e.Message, e);
        }
    }

    public void Write(byte[] bytes, int count)
    {
        try
        {
            port.BaseStream.Write(bytes, 0, count);
        }
        catch (Exception e) when (e is not IOException && IsPortFault(e))
        {
            throw new IOException(e.Message, e);
        }
    }

    public void Dispose()
    {
        try
        {
            port.Dispose();
        }
        catch (Exception e) when (IsPortFault(e))
        {
            // A port whose cable was pulled cannot be flushed, and there is nothing left to save.
        }

        portLock?.Dispose();
    }

    /// <summary>
    /// SerialPort reports a missing, a busy and a forbidden port alike, and lets root open a busy one. Opening and
    /// locking the device first tells them apart, and leaves another program's settings untouched.
    /// </summary>
    private static SafeFileHandle LockDevice(string name)
    {
        SafeFileHandle device = Posix.OpenDevice(name, out int error);
        string? fault = device.IsInvalid ? Explain(name, error)
            : !Posix.IsTerminal(device) ? $"{name}: is not a serial port."
            : !Posix.TryLock(device) ? Explain(name, Posix.Busy)
            : null;
        if (fault is null) return device;
        device.Dispose();
        throw new LinkException(fault);
    }

    private static string Missing(string name)
    {
        IReadOnlyList<SerialPortInfo> ports = SerialPorts.List();
        string hint = name.Contains(':') ? $"For TCP, write tcp://{name}."
            : ports.Count > 0 ? $"Is the cable in? This computer has {string.Join(", ", ports)}."
            : "Is the cable in? This computer shows no serial ports.";
        return $"{name}: no such port. {hint}";
    }

    private bool TrySet(int baud)
    {
        try
        {
            port.BaudRate = baud;
            return true;
        }
        catch (Exception e) when (IsPortFault(e) || e is ArgumentException)
        {
            return false;
        }
    }

    private static bool IsPortFault(Exception e) => e is IOException or UnauthorizedAccessException
        or InvalidOperationException or TimeoutException or OperationCanceledException;
}
