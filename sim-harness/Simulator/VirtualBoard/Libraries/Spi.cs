using System.Runtime.InteropServices;
using BioTrack.Esp32;
using BioTrack.VirtualBoard;
using BioTrack.VirtualBoard.Parts;
using nanoFramework.Hardware.Esp32;

namespace System.Device.Spi;

internal sealed class SpiConnectionSettings(int busId)
{
    public int BusId { get; } = busId;
    public int ClockFrequency { get; set; } = 500_000;
}

/// <summary>A device with no chip select of the library's. Every transfer stalls the chip until it is done.</summary>
internal sealed class SpiDevice(int clockHz, bool reachesCamera)
{
    private const int MostBytes = 16_384;

    public static SpiDevice Create(SpiConnectionSettings settings)
    {
        Chip chip = Board.Call().Chip;
        return new SpiDevice(
            settings.ClockFrequency,
            settings.BusId == 1
            && chip.Routes(DeviceFunction.SPI1_CLOCK, Pins.CameraClock)
            && chip.Routes(DeviceFunction.SPI1_MISO, Pins.CameraMiso)
            && chip.Routes(DeviceFunction.SPI1_MOSI, Pins.CameraMosi));
    }

    /// <summary>Words go as they lie in memory, low byte first.</summary>
    public void Write(ushort[] buffer) => Transfer(MemoryMarshal.AsBytes(buffer.AsSpan()), []);

    public void Read(SpanByte buffer)
    {
        Board.Current.GarbageBytes += (int)Garbage.ByteTransfer;
        Transfer([], buffer.Span);
    }

    public void TransferFullDuplex(ushort[] writeBuffer, ushort[] readBuffer)
    {
        if (writeBuffer.Length != readBuffer.Length)
            throw new ArgumentException("The board would overrun the shorter buffer.");
        Transfer(MemoryMarshal.AsBytes(writeBuffer.AsSpan()), MemoryMarshal.AsBytes(readBuffer.AsSpan()));
    }

    internal void Transfer(ReadOnlySpan<byte> sent, Span<byte> received)
    {
        Board board = Board.Call();
        int length = Math.Max(sent.Length, received.Length);
        if (length > MostBytes) throw new ArgumentException("The transfer is too long.");
        bool selected = reachesCamera && !board.Chip.Levels[Pins.CameraSelect];
        for (int at = 0; at < length; at++)
        {
            byte answer = selected ? board.Camera.Exchange(sent.IsEmpty ? byte.MinValue : sent[at]) : byte.MinValue;
            if (!received.IsEmpty) received[at] = answer;
        }

        board.Spend(length * 8_000_000L / clockHz);
    }
}
