namespace BioTrack.HostLink.Bringup.Flashing;

/// <summary>One library of an image against a board's runtime.</summary>
/// <param name="Found">The runtime's checksum; null if it lacks the library.</param>
internal sealed record NativeMatch(NativeLibrary Needed, uint? Found)
{
    public bool Fits => Found == Needed.Checksum;

    /// <summary>Another release of the package that is known to fit.</summary>
    public NativeLibrary? Substitute => Fits ? null : PinnedVersions.Libraries.Concat(PinnedVersions.Substitutes)
        .FirstOrDefault(known => known.Assembly == Needed.Assembly && known.Checksum == Found);

    /// <summary>Which package or runtime to change; null if it fits.</summary>
    public string? Advice => (Fits, Found, Substitute) switch
    {
        (true, _, _) => null,
        (_, null, _) => $"The runtime lacks {Needed.Assembly}. Flash {PinnedVersions.Target} {PinnedVersions.Runtime}.",
        (_, _, { } known) =>
            $"Build with {known.Package} {known.PackageVersion} in place of {Needed.PackageVersion}, "
            + "as `biotrack flash` does by itself.",
        _ => $"The runtime has {Needed.Assembly} 0x{Found:X8}, and the image needs 0x{Needed.Checksum:X8}. "
            + $"Flash {PinnedVersions.Target} {PinnedVersions.Runtime}, or in firmware/Esp32/packages.config take the "
            + $"release of {Needed.Package} whose description names 0x{Found:X8}.",
    };

    public static NativeMatch[] Compare(IEnumerable<NativeLibrary> image, DeviceDetails board) =>
    [
        .. image.Select(needed => new NativeMatch(
            needed, board.Checksums.TryGetValue(needed.Assembly, out uint found) ? found : null)),
    ];
}
