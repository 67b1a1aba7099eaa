using System;
using System.Device.Gpio;
using System.Device.Spi;
using nanoFramework.Hardware.Esp32;

namespace BioTrack.Esp32.Camera;

/// <summary>The Arducam Mega's three exchanges over SPI: write a register, read one, and read the picture.</summary>
internal sealed class CameraBus
{
    private const int Bus = 1, ClockHz = 8_000_000;
    private const byte WriteFlag = 0x80, BurstRead = 0x3C;

    // One read may be 16 KB at most, and takes twice its size from the native heap while it runs.
    private const int ChunkBytes = 4608;

    private readonly SpiDevice _spi;
    private readonly OutputPin _deselect;
    private readonly byte[] _sent = new byte[4], _received = new byte[4];

    public CameraBus(GpioController gpio)
    {
        // A burst spans several transfers, and the library would raise its own chip select between them.
        _deselect = new OutputPin(gpio, Pins.CameraSelect);
        _deselect.Set(true);
        Configuration.SetPinFunction(Pins.CameraClock, DeviceFunction.SPI1_CLOCK);
        Configuration.SetPinFunction(Pins.CameraMiso, DeviceFunction.SPI1_MISO);
        Configuration.SetPinFunction(Pins.CameraMosi, DeviceFunction.SPI1_MOSI);
        _spi = SpiDevice.Create(new SpiConnectionSettings(Bus) { ClockFrequency = ClockHz });
    }

    public void Write(byte register, byte value)
    {
        Begin((byte)(register | WriteFlag), value);
        _spi.Write(new SpanByte(_sent, 0, 2));
        _deselect.Set(true);
    }

    public int Read(byte register)
    {
        Begin(register, 0);
        _spi.TransferFullDuplex(new SpanByte(_sent, 0, 3), new SpanByte(_received, 0, 3));
        _deselect.Set(true);
        return _received[2];
    }

    public void ReadPicture(byte[] frame)
    {
        // The second byte is the dummy that precedes a picture.
        Begin(BurstRead, 0);
        _spi.Write(new SpanByte(_sent, 0, 2));
        for (int at = 0; at < frame.Length; at += ChunkBytes) _spi.Read(new SpanByte(frame, at, ChunkBytes));
        _deselect.Set(true);
    }

    private void Begin(byte first, byte second)
    {
        _sent[0] = first;
        _sent[1] = second;

        // Ends an exchange that an exception cut short.
        _deselect.Set(true);
        _deselect.Set(false);
    }
}
