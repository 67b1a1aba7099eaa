namespace BioTrack.Profiler;

/// <summary>The assemblies as compiled for the board, which this one carries as resources.</summary>
internal static class NanoBuild
{
    public const string Library = "mscorlib", Core = "BioTrack.Core", Player = "BioTrack.Player";

    public static byte[] Dll(string assembly) => Read($"{assembly}.dll");

    /// <summary>mscorlib in the interpreter's own format, as its package ships it.</summary>
    public static byte[] LibraryPe() => Read($"{Library}.pe");

    private static byte[] Read(string file)
    {
        using Stream resource = typeof(NanoBuild).Assembly.GetManifestResourceStream(file)!;
        byte[] bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
