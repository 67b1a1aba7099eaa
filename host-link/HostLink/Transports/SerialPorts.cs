using System.IO.Ports;

namespace BioTrack.HostLink.Transports;

/// <param name="Product">What a USB adapter calls itself, where the system tells.</param>
internal sealed record SerialPortInfo(string Name, string? Product = null)
{
    public override string ToString() => Product is null ? Name : $"{Name} ({Product})";
}

/// <summary>The serial ports of this computer. Listing them opens none.</summary>
internal static class SerialPorts
{
    /// <summary>Where Linux links each USB adapter under its maker's and its own name.</summary>
    private const string LinksFolder = "/dev/serial/by-id";

    public static IReadOnlyList<SerialPortInfo> List() => List(SerialPort.GetPortNames(), LinksFolder);

    /// <summary>USB adapters come first, since a computer may list dozens of built-in ports.</summary>
    public static IReadOnlyList<SerialPortInfo> List(IEnumerable<string> names, string linksFolder)
    {
        FileInfo[] links = Directory.Exists(linksFolder) ? new DirectoryInfo(linksFolder).GetFiles() : [];
        string? ProductOf(string name) => links
            .FirstOrDefault(link => Path.GetFileName(link.LinkTarget) == Path.GetFileName(name))
            ?.Name.Replace("usb-", "").Split("-if")[0].Replace('_', ' ');

        // macOS lists each port twice, and its tty device waits for a modem's carrier.
        return
        [
            .. names.Where(name => !name.StartsWith("/dev/tty.", StringComparison.Ordinal)).Distinct()
                .Select(name => new SerialPortInfo(name, ProductOf(name)))
                .OrderBy(port => port.Product is null && !port.Name.Contains("usb", StringComparison.OrdinalIgnoreCase))
                .ThenBy(port => port.Name.Length).ThenBy(port => port.Name, StringComparer.Ordinal),
        ];
    }
}
