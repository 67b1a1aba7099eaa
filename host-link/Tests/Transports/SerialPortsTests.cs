using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Tests.Transports;

public sealed class SerialPortsTests
{
    [Fact]
    public void Usb_adapters_come_first_with_their_names()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a symbolic link needs a privilege on Windows.");
        using var folder = new TempFolder();
        string link = folder["usb-FTDI_FT232R_USB_UART_A50285BI-if00-port0"];
        File.CreateSymbolicLink(link, "../../ttyACM0");
        IEnumerable<SerialPortInfo> ports = SerialPorts.List(
            ["/dev/ttyS10", "/dev/ttyS2", "/dev/ttyUSB0", "/dev/ttyACM0", "/dev/tty.usbserial-1"],
            Path.GetDirectoryName(link)!);
        Assert.Equal(
            ["/dev/ttyACM0 (FTDI FT232R USB UART A50285BI)", "/dev/ttyUSB0", "/dev/ttyS2", "/dev/ttyS10"],
            ports.Select(port => $"{port}"));
    }
}
