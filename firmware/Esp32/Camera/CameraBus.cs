using System;
using System.Device.Gpio;
using System.Device.Spi;
using BioTrack.Core.Common;
using nanoFramework.Hardware.Esp32;

namespace BioTrack.Esp32.Camera;

/// <summary>The Arducam Mega's three exchanges over SPI: write a register, read one, and read the picture.</summary>
internal sealed class CameraBus
{
    private const int Bus = 1, ClockHz = 8_000_000;
    private const int WriteFlag = 0x80, BurstRead = 0x3C;

    // One read may be 16 KB at most, and takes twice its size from the native heap while it runs.
    private const int ChunkBytes = FrameFormat.Bytes / 2;

    private readonly SpiDevice _spi;
    private readonly OutputPin _deselect;

    // The library's byte transfers copy a SpanByte to the heap several times a call, and its word transfers make no
    // garbage. The ESP32 sends a word's low byte first.
    private readonly ushort[] _command = new ushort[1], _query = new ushort[2], _answer = new ushort[2];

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

    public void Write(int register, int value)
    {
        Select();
        _command[0] = (ushort)(register | WriteFlag | value << 8);
        _spi.Write(_command);
        _deselect.Set(true);
    }

    /// <summary>The value is the third byte. The fourth only fills the word.</summary>
    public int Read(int register)
    {
        Select();
        _query[0] = (ushort)register;
        _spi.TransferFullDuplex(_query, _answer);
        _deselect.Set(true);
        return _answer[1] & 0xFF;
    }

    public void ReadPicture(byte[] frame)
    {
        // The command's second byte is the dummy that precedes a picture.
        Select();
        _command[0] = BurstRead;
        _spi.Write(_command);
        for (int at = 0; at < frame.Length; at += ChunkBytes) _spi.Read(new SpanByte(frame, at, ChunkBytes));
        _deselect.Set(true);
    }

    private void Select()
    {
        // Ends an exchange that an exception cut short.
        _deselect.Set(true);
        _deselect.Set(false);
    }
}
