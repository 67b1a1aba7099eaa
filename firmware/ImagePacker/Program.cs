using System.Text.Json;
using BioTrack.ImagePacker;

// Joins .pe files into the image that nanoff deploys, and lists what each needs of the runtime in a file beside it.
if (args is not [string imagePath, _, ..])
{
    Console.Error.WriteLine("Usage: BioTrack.ImagePacker IMAGE.bin PART.pe...");
    return 1;
}

List<byte> image = [];
List<object> natives = [];
foreach (string path in args[1..])
{
    byte[] pe = File.ReadAllBytes(path);
    if (!PeFile.IsVersion1(pe))
    {
        Console.Error.WriteLine($"error: {path} is not a version 1 .pe file. Use packages of the 1.x line.");
        return 1;
    }

    PeFile.RoundFrameSizes(pe);
    image.AddRange([.. pe, .. new byte[-pe.Length & (PeFile.TableAlignment - 1)]]);
    if (PeFile.NativeChecksum(pe) == 0) continue;

    // NuGet keeps a library at PACKAGE/VERSION/lib.
    DirectoryInfo version = new FileInfo(path).Directory!.Parent!;
    (string assembly, string checksum) = (Path.GetFileNameWithoutExtension(path), $"0x{PeFile.NativeChecksum(pe):X8}");
    natives.Add(new { assembly, package = version.Parent!.Name, package_version = version.Name, checksum });
    Console.WriteLine($"Needs native {assembly}, checksum {checksum} (package {version.Name})");
}

Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(imagePath))!);
File.WriteAllBytes(imagePath, [.. image]);
File.WriteAllText(Path.ChangeExtension(imagePath, "json"), JsonSerializer.Serialize(new { version = 1, natives }));
Console.WriteLine($"The image is {imagePath}");
return 0;
