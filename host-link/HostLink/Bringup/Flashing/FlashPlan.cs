namespace BioTrack.HostLink.Bringup.Flashing;

internal sealed record FlashStep(string What, ToolCommand Command);

/// <summary>The steps that take a checkout to a running board.</summary>
/// <param name="Port">The board's own USB socket.</param>
internal sealed record FlashPlan(string Checkout, string Port)
{
    private const string ImageProject = "firmware/Image/BioTrack.Image.csproj";

    public string Runtime { get; init; } = PinnedVersions.Runtime;

    /// <summary>The user's own nanoff. Without one, the pinned release is installed inside the checkout.</summary>
    public string? OwnFlasher { get; init; }

    /// <summary>An image that has been built already.</summary>
    public string? OwnImage { get; init; }

    public string Flasher => OwnFlasher ?? Path.Join(ToolFolder, OperatingSystem.IsWindows() ? "nanoff.exe" : "nanoff");

    public string Image => OwnImage ?? Path.Join(Checkout, "artifacts", "firmware", "biotrack.bin");

    // nanoff is built for .NET 8, and does not start on a later runtime unless it is installed so.
    public FlashStep Install => new(
        $"Install nanoff {PinnedVersions.Flasher}, once",
        new("dotnet", "tool", "install", "nanoff", "--version", PinnedVersions.Flasher, "--allow-roll-forward",
            "--tool-path", ToolFolder));

    public FlashStep FlashRuntime => new(
        $"Flash the runtime, {PinnedVersions.Target} {Runtime}, unless the board has it",
        Nanoff("--update", "--target", PinnedVersions.Target, "--fwversion", Runtime));

    public FlashStep ReadDetails => new(
        "Compare the runtime's native checksums with the image's", Nanoff("--nanodevice", "--devicedetails"));

    // The form `--target ... --deploy` would write to a fixed address, which lies inside the runtime.
    public FlashStep Deploy => new("Deploy the image", Nanoff("--nanodevice", "--deploy", "--image", Image));

    public FlashStep[] Steps =>
    [
        .. OwnFlasher is null ? [Install] : Array.Empty<FlashStep>(),
        .. OwnImage is null ? [Build(null)] : Array.Empty<FlashStep>(),
        FlashRuntime,
        ReadDetails,
        .. PinnedVersions.Substitutes.Where(_ => OwnImage is null).Select(Build),
        Deploy,
    ];

    private string ToolFolder => Path.Join(Checkout, "artifacts", "tools", $"nanoff-{PinnedVersions.Flasher}");

    /// <summary>The checkout that holds a folder, if one does.</summary>
    public static string? CheckoutOf(string folder) =>
        File.Exists(Path.Join(folder, ImageProject)) ? folder
        : Path.GetDirectoryName(folder) is { } parent ? CheckoutOf(parent)
        : null;

    public FlashStep Build(NativeLibrary? substitute)
    {
        string[] build = ["build", Path.Join(Checkout, "firmware", "Image"), "-tl:off"];
        return substitute is null
            ? new("Build the image", new("dotnet", build))
            : new(
                $"Build it again with {substitute.Package} {substitute.PackageVersion} "
                + $"if the runtime has 0x{substitute.Checksum:X8}",
                new("dotnet", [
                    .. build,
                    $"-p:SubstitutePackage={substitute.Package}",
                    $"-p:SubstituteVersion={substitute.PackageVersion}",
                ]));
    }

    private ToolCommand Nanoff(params string[] arguments) =>
        new(Flasher, [.. arguments, "--serialport", Port, "--suppressnanoffversioncheck"]);
}
