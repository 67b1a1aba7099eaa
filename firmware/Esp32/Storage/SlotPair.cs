using System;
using System.IO;
using BioTrack.Core.Link.Protocol;

namespace BioTrack.Esp32.Storage;

/// <summary>
/// One record in two files. The runtime cannot replace a file atomically, so a save overwrites the slot that does not
/// hold the newest whole record, and a power cut costs that save alone.
/// <code>CRC-32 of all that follows (4 bytes), version (4), sequence number (4), record. Low bytes first.</code>
/// </summary>
internal sealed class SlotPair(string pathA, string pathB, IChecksum checksum)
{
    public const int HeaderBytes = 12;

    private const int Version = 1;
    private const int VersionAt = 4, SequenceAt = 8;

    // Far more than any record, and far less than the heap.
    private const int MostBytes = 2048;

    /// <summary>
    /// The newest whole slot, whose record starts at <see cref="HeaderBytes"/>; null if there is none.
    /// </summary>
    public byte[]? Load() => Newest(out _);

    /// <summary>Saves a record that starts at <see cref="HeaderBytes"/>, and says whether it read back whole.</summary>
    public bool Save(byte[] slot, int recordBytes)
    {
        byte[]? newest = Newest(out bool isInA);
        string path = isInA ? pathB : pathA;
        int length = HeaderBytes + recordBytes, sequence = newest == null ? 1 : SequenceOf(newest) + 1;
        Put(slot, VersionAt, Version);
        Put(slot, SequenceAt, sequence);
        Put(slot, 0, Checksum(slot, length));
        try
        {
            // Only closing a file makes it durable.
            using var file = new FileStream(path, FileMode.Create, FileAccess.Write);
            file.Write(slot, 0, length);
        }
        catch (IOException)
        {
            return false;
        }

        byte[]? written = Read(path);
        return written != null && SequenceOf(written) == sequence;
    }

    public static void Put(byte[] slot, int at, int value) =>
        Array.Copy(BitConverter.GetBytes(value), 0, slot, at, sizeof(int));

    private static int SequenceOf(byte[] slot) => BitConverter.ToInt32(slot, SequenceAt);

    private int Checksum(byte[] slot, int length) => checksum.Of(slot, VersionAt, length - VersionAt);

    private byte[]? Read(string path)
    {
        if (!File.Exists(path)) return null;
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read);
            long length = file.Length;
            if (length < HeaderBytes || length > MostBytes) return null;
            byte[] slot = new byte[(int)length];
            bool whole = file.Read(slot, 0, slot.Length) == slot.Length
                && BitConverter.ToInt32(slot, 0) == Checksum(slot, slot.Length)
                && BitConverter.ToInt32(slot, VersionAt) == Version;
            return whole ? slot : null;
        }
        catch (Exception)
        {
            // Whatever a damaged drive throws, the robot must boot.
            return null;
        }
    }

    private byte[]? Newest(out bool isInA)
    {
        byte[]? a = Read(pathA), b = Read(pathB);
        isInA = a != null && (b == null || SequenceOf(a) - SequenceOf(b) > 0);
        return isInA ? a : b;
    }
}
