using System.Text.Json;
using BioTrack.HostLink.Bringup.Flashing;

namespace BioTrack.Sim.Tests.Cli.Firmware;

/// <summary>Stands in for nanoff, a board and the image's build, and notes what it was asked.</summary>
internal sealed class MockFlasher(FlashPlan plan)
{
    public List<string> Done { get; } = [];

    /// <summary>The runtime on the board; null for a blank one.</summary>
    public string? Runtime { get; set; }

    public NativeLibrary[] Natives { get; set; } = PinnedVersions.Libraries;

    public string? FailingStep { get; set; }

    public bool KeepsOldRuntime { get; set; }

    /// <summary>The text as the debugger library of nanoff 2.5.162 lays it out.</summary>
    public static string Details(string runtime, IEnumerable<NativeLibrary> natives) => $"""
        HAL build info: nanoCLR running @ ESP32
          Target:   {PinnedVersions.Target}
          Platform: ESP32

        Firmware build Info:
          CLR Version: {runtime}

        Assemblies:
          mscorlib, 1.17.11.0

        Native Assemblies:
        {string.Join('\n', natives.Select(one => $"  {one.Assembly} v100.0.0.1, checksum 0x{one.Checksum:X8}"))}
          System.Net v100.2.0.11, checksum 0xD82C1452
        """;

    public static NativeLibrary[] With(NativeLibrary changed) =>
        [.. PinnedVersions.Libraries.Select(one => one.Assembly == changed.Assembly ? changed : one)];

    public static void WriteImage(string path, NativeLibrary[] natives)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, [0]);
        var rows = natives.Select(one => new
        {
            assembly = one.Assembly,
            package = one.Package,
            package_version = one.PackageVersion,
            checksum = $"0x{one.Checksum:X8}",
        });
        File.WriteAllText(
            Path.ChangeExtension(path, "json"), JsonSerializer.Serialize(new { version = 1, natives = rows }));
    }

    public ToolResult Run(ToolCommand command, bool shown)
    {
        string[] words = command.Arguments;
        if (words.Contains("--devicedetails"))
            return Runtime is null ? new(1, "Error E2000") : new(0, Details(Runtime, Natives));
        string step = ((string[])["install", "build", "--update", "--deploy"]).Single(words.Contains);
        NativeLibrary? substitute = PinnedVersions.Substitutes
            .FirstOrDefault(one => words.Contains($"-p:SubstituteVersion={one.PackageVersion}"));
        Done.Add($"{step} {substitute?.PackageVersion}".TrimEnd());
        if (step == FailingStep) return new(1, "");
        if (step == "build") WriteImage(plan.Image, substitute is null ? PinnedVersions.Libraries : With(substitute));
        if (step == "--update" && !KeepsOldRuntime) Runtime = words[Array.IndexOf(words, "--fwversion") + 1];
        return new(0, "");
    }
}
