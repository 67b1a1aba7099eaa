using BioTrack.Esp32;
using nanoFramework.Hardware.Esp32;

namespace BioTrack.VirtualBoard.Libraries;

internal sealed class BoardSerialPort(string portName, int baudRate)
{
    private Board? _board;

    public int ReadBufferSize
    {
        get;
        set => field = _board is null ? value : throw new InvalidOperationException("The port is open.");
    } = 256;

    public int ReceivedBytesThreshold { get; set; } = 1;

    public int BaudRate
    {
        get => Opened().Uart.Baud;
        set => Opened().Uart.Baud = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    public int BytesToRead => Opened().Uart.Ring.Count;

    public void Open()
    {
        Board board = Board.Call();
        if (portName != "COM2") throw new ArgumentException("COM1 is the debugger's, and COM3 has no wires.");
        if (!board.Chip.Routes(DeviceFunction.COM2_TX, Pins.LinkTx)
            || !board.Chip.Routes(DeviceFunction.COM2_RX, Pins.LinkRx))
            throw new InvalidOperationException("The port's pins are not mapped.");
        board.Uart.Open(baudRate, ReadBufferSize);
        _board = board;
    }

    /// <summary>Unlike a desktop's, it waits for all of the bytes.</summary>
    public int Read(byte[] buffer, int offset, int count)
    {
        Board board = Opened();
        while (board.Uart.Ring.Count < count) board.Spend(1000);
        for (int at = offset; at < offset + count; at++) buffer[at] = board.Uart.Ring.Dequeue();
        return count;
    }

    public void Write(byte[] buffer, int offset, int count)
    {
        Board board = Opened();
        board.Spend(board.Uart.Send(buffer[offset..(offset + count)], board.NowUs));
    }

    private Board Opened() =>
        _board is null ? throw new InvalidOperationException("The port is not open.") : Board.Call(nameof(SerialPort));
}
