namespace BioTrack.HostLink.Bringup.Flashing;

/// <summary>A library's native half, which the runtime must have with exactly this checksum.</summary>
internal sealed record NativeLibrary(string Assembly, string Package, string PackageVersion, uint Checksum);

/// <summary>The versions that belong together. Tests hold them to packages.config and to the guide.</summary>
internal static class PinnedVersions
{
    /// <summary>Of nanoff. Version 3 drops the flags that are used here.</summary>
    public const string Flasher = "2.5.162";

    /// <summary>It suits every revision of the chip, and runs at 240 MHz where ESP32_REV3 is not set to.</summary>
    public const string Target = "ESP32_REV0";

    public const string Runtime = "1.17.0.339";

    /// <summary>What an image needs that is built from packages.config as it is shipped.</summary>
    public static readonly NativeLibrary[] Libraries =
    [
        new("mscorlib", "nanoFramework.CoreLibrary", "1.17.11", 0x1549C856),
        Library("nanoFramework.Runtime.Events", "1.11.39", 0x0EAB00C9),
        Library("nanoFramework.Runtime.Native", "1.7.11", 0x0EAE898B),
        Library("nanoFramework.Hardware.Esp32", "1.6.42", 0x6A20A689),
        Library("System.Device.Adc", "1.1.24", 0xE5B80F0B),
        Library("System.Device.Gpio", "1.1.64", 0x097E7BC5),
        Library("System.Device.Pwm", "1.1.23", 0xABF532C3),
        Library("System.Device.Spi", "1.3.89", 0x3F6E2A7E),
        Library("nanoFramework.System.Text", "1.3.42", 0x8E6EB73D),
        Library("System.IO.FileSystem", "1.1.96", 0x0B887B6F),
        Library("nanoFramework.System.IO.Hashing", "1.0.40", 0xEBD8ED20),
        Library("System.IO.Ports", "1.1.139", 0xB798CE30),
    ];

    /// <summary>
    /// Other releases that the firmware runs on. This one suits runtimes from before 22 September 2026.
    /// </summary>
    public static readonly NativeLibrary[] Substitutes = [Library("System.IO.FileSystem", "1.1.93", 0x1777E2FE)];

    private static NativeLibrary Library(string assembly, string version, uint checksum)
    {
        const string Prefix = "nanoFramework.";
        string package = assembly.StartsWith(Prefix, StringComparison.Ordinal) ? assembly : Prefix + assembly;
        return new NativeLibrary(assembly, package, version, checksum);
    }
}
