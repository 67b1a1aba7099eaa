using BioTrack.Files;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs;

namespace BioTrack.HostLink.Advisors;

/// <summary>A robot's advisors on disk: "BTAD", the export with its own version, and the CRC-32 of both.</summary>
internal static class AdvisorFile
{
    private const int MaxBytes = 64 << 10, CrcBytes = 4;

    private static ReadOnlySpan<byte> Mark => "BTAD"u8;

    public static AdvisorSet Read(string path) => AdvisorSet.Read(path, ReadExport(path));

    /// <summary>The export as it was stored, so that a robot of the release that wrote it accepts it too.</summary>
    public static byte[] ReadExport(string path)
    {
        using FileStream file = InputFile.Open(path, MaxBytes);
        byte[] bytes = new byte[MaxBytes];
        int crcAt = file.ReadAtLeast(bytes, MaxBytes, throwOnEndOfStream: false) - CrcBytes;
        if (!bytes.AsSpan().StartsWith(Mark))
            throw new InputException($"{path}: is not a file from `biotrack advisors export` or --advisors-out.");
        if (crcAt <= Mark.Length || Crc32Checksum.Instance.Of(bytes, 0, crcAt) != BitConverter.ToInt32(bytes, crcAt))
            throw new InputException($"{path}: the advisors are damaged or cut short.");
        byte[] export = bytes[Mark.Length..crcAt];
        AdvisorSet.Read(path, export);
        return export;
    }

    /// <summary>Advisors may replace advisors, but never a log.</summary>
    public static void RequireWritable(string path)
    {
        if (string.IsNullOrWhiteSpace(path)) throw new InputException("Name a file for the advisors.");
        LogFile.RequireNoLog(path);
    }

    public static void Write(string path, byte[] export)
    {
        AdvisorSet.Read(path, export);
        RequireWritable(path);
        byte[] bytes = [.. Mark, .. export];
        OutputFile.Write(
            path, file => file.Write([.. bytes, .. Wire.Int(Crc32Checksum.Instance.Of(bytes, 0, bytes.Length))]));
    }
}
