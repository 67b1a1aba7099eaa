using System;
using BioTrack.Core.Common;
using static BioTrack.Core.Learning.AdvisorMatrix;

namespace BioTrack.Core.Learning;

/// <summary>
/// An ensemble as bytes. Words are two bytes, low first; weights are thousandths. Whatever stores or carries
/// these bytes adds the checksum.
/// <code>
/// version (2), number of matrices
/// each matrix, oldest first:  vote word, losses word, rows word
///   each row:                 speed, resemblance, policy, weight word, heading
/// </code>
/// Version 1 had no heading and no policy 4. Its advisors are read as if their targets had crossed the line of sight.
/// </summary>
internal static class AdvisorFormat
{
    public const byte Version = 2;

    public const int MaxBytes = HeaderBytes + (DeaEnsemble.MostMatrices * (MatrixBytes + (MostRows * RowBytes)));

    private const int HeaderBytes = 2;
    private const int MatrixBytes = 6, LossesAt = 2, RowsAt = 4;
    private const int FirstVersion = 1, FirstRowBytes = 5;

    /// <summary>Returns the number of bytes written.</summary>
    public static int Write(AdvisorMatrix[] matrices, int count, byte[] buffer, int offset)
    {
        buffer[offset] = Version;
        buffer[offset + 1] = (byte)count;
        int at = offset + HeaderBytes;
        for (int index = 0; index < count; index++)
        {
            AdvisorMatrix matrix = matrices[index];
            WriteWord(buffer, at, matrix.Vote);
            WriteWord(buffer, at + LossesAt, matrix.Losses);
            WriteWord(buffer, at + RowsAt, matrix.Rows);
            Array.Copy(matrix.Table, 0, buffer, at + MatrixBytes, matrix.Rows * RowBytes);
            at += MatrixBytes + (matrix.Rows * RowBytes);
        }

        return at - offset;
    }

    /// <summary>Whether the bytes are exactly one export that fits the robot.</summary>
    public static bool IsValid(byte[] buffer, int offset, int length)
    {
        if (offset < 0 || length < HeaderBytes || length > buffer.Length - offset) return false;
        int version = buffer[offset], count = buffer[offset + 1], at = offset + HeaderBytes, end = offset + length;
        if (version < FirstVersion || version > Version || count > DeaEnsemble.MostMatrices) return false;
        int rowBytes = version == FirstVersion ? FirstRowBytes : RowBytes;
        for (int index = 0; index < count; index++)
        {
            if (end - at < MatrixBytes) return false;
            int vote = ReadWord(buffer, at), rows = ReadWord(buffer, at + RowsAt);
            at += MatrixBytes;
            if (vote < Weight.Least || vote > DeaEnsemble.MostVote) return false;
            if (rows < 1 || rows > MostRows || end - at < rows * rowBytes) return false;
            for (int row = 0; row < rows; row++, at += rowBytes)
            {
                if (!IsValidRow(buffer, at, version == FirstVersion)) return false;
            }
        }

        return at == end;
    }

    /// <summary>Fills the matrices from bytes that passed <see cref="IsValid"/>, and returns how many.</summary>
    public static int Read(byte[] buffer, int offset, AdvisorMatrix[] matrices)
    {
        int count = buffer[offset + 1], at = offset + HeaderBytes;
        int rowBytes = buffer[offset] == FirstVersion ? FirstRowBytes : RowBytes;
        for (int index = 0; index < count; index++)
        {
            AdvisorMatrix matrix = matrices[index];
            matrix.Vote = ReadWord(buffer, at);
            matrix.Losses = ReadWord(buffer, at + LossesAt);
            matrix.Rows = ReadWord(buffer, at + RowsAt);
            at += MatrixBytes;
            for (int row = 0; row < matrix.Rows; row++, at += rowBytes)
            {
                // A row of version 1 ends before its heading, and so leaves this one.
                matrix.Table[(row * RowBytes) + HeadingAt] = DeaEnsemble.Crossing;
                Array.Copy(buffer, at, matrix.Table, row * RowBytes, rowBytes);
            }
        }

        return count;
    }

    public static int ReadWord(byte[] buffer, int at) => buffer[at] | (buffer[at + 1] << 8);

    public static void WriteWord(byte[] buffer, int at, int word)
    {
        buffer[at] = (byte)word;
        buffer[at + 1] = (byte)(word >> 8);
    }

    private static bool IsValidRow(byte[] buffer, int at, bool isFirstVersion) =>
        buffer[at + SpeedAt] <= DeaEnsemble.MaxFeature
        && buffer[at + ResemblanceAt] <= DeaEnsemble.MaxFeature
        && (isFirstVersion || buffer[at + HeadingAt] <= DeaEnsemble.MaxFeature)
        && buffer[at + PolicyAt] >= (int)Policy.LastSeen
        && buffer[at + PolicyAt] <= (int)(isFirstVersion ? Policy.Search : Policy.Wait)
        && ReadWord(buffer, at + WeightAt) >= Weight.Least;
}
