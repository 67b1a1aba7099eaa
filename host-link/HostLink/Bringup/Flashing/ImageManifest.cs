using System.Text.Json;
using BioTrack.Files;

namespace BioTrack.HostLink.Bringup.Flashing;

/// <summary>Reads the list of native checksums that the image's build writes beside the image.</summary>
internal static class ImageManifest
{
    private const int Version = 1, MaxBytes = 1 << 16;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static NativeLibrary[] Of(string imagePath)
    {
        string path = Path.ChangeExtension(imagePath, "json");
        try
        {
            return JsonSerializer.Deserialize<Manifest>(TextFile.Read(path, MaxBytes), Options)
                is { Version: Version, Natives: [_, ..] natives }
                ? [.. natives.Select(native => new NativeLibrary(
                    native.Assembly, native.Package, native.PackageVersion, Convert.ToUInt32(native.Checksum, 16)))]
                : throw new FormatException();
        }
        catch (Exception e) when (e is JsonException or FormatException or OverflowException or ArgumentException)
        {
            throw new InputException(
                $"{path}: is not a version {Version} list of native checksums. Build the image again.", e);
        }
    }

    private sealed record Manifest(int Version, Native[] Natives);

    private sealed record Native(string Assembly, string Package, string PackageVersion, string Checksum);
}
