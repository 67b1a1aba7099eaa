using System.IO.Ports;
using BioTrack.Core.Link.Protocol;
using nanoFramework.Hardware.Esp32;

namespace BioTrack.Esp32.Link;

/// <summary>The host's line on COM2. COM1, the board's own USB socket, belongs to the debugger.</summary>
internal sealed class SerialLine : IAdjustableLine
{
    /// <summary>More than can arrive during the longest tick. It comes from the native heap.</summary>
    private const int RingBytes = 2048;

    private const int FifoBytes = 128;

    /// <summary>A byte's ten bits take this long at one baud.</summary>
    private const int ByteUsAtOneBaud = 10_000_000;

    private readonly SerialPort _port;
    private int _byteUs = ByteUsAtOneBaud / Packet.DefaultBaud + 1, _fifoEmptyUs;

    public SerialLine()
    {
        Configuration.SetPinFunction(Pins.LinkTx, DeviceFunction.COM2_TX);
        Configuration.SetPinFunction(Pins.LinkRx, DeviceFunction.COM2_RX);
        _port = new SerialPort("COM2", Packet.DefaultBaud) { ReadBufferSize = RingBytes };
        _port.Open();

        // Otherwise each chunk that arrives posts an event, with a subscriber or without.
        _port.ReceivedBytesThreshold = int.MaxValue;
    }

    public int ReceiveRingBytes => RingBytes;

    /// <summary>The port waits for all the bytes that it is asked for, so it is asked only for those it has.</summary>
    public int Read(byte[] buffer, int offset, int most)
    {
        int count = _port.BytesToRead;
        if (count > most) count = most;
        return count > 0 ? _port.Read(buffer, offset, count) : 0;
    }

    /// <summary>
    /// The port waits when its FIFO is full and does not say how full that is, so the clock must tell.
    /// </summary>
    public int Write(byte[] bytes, int count)
    {
        int room = FifoBytes - (BacklogUs(Clock.Microseconds()) + _byteUs - 1) / _byteUs;
        if (count > room) count = room;
        if (count == 0) return 0;
        _port.Write(bytes, 0, count);
        int nowUs = Clock.Microseconds();
        _fifoEmptyUs = nowUs + BacklogUs(nowUs) + count * _byteUs;
        return count;
    }

    public bool TrySetBaud(int baud)
    {
        if (BacklogUs(Clock.Microseconds()) > 0) return false;
        _port.BaudRate = baud;
        _byteUs = ByteUsAtOneBaud / baud + 1;
        return true;
    }

    private int BacklogUs(int nowUs)
    {
        int backlogUs = _fifoEmptyUs - nowUs;
        return backlogUs > 0 && backlogUs <= FifoBytes * _byteUs ? backlogUs : 0;
    }
}
