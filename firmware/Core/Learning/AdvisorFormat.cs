using BioTrack.Core.Common;

namespace BioTrack.Core.Learning;

/// <summary>
/// An ensemble as bytes. Words are two bytes, low first; weights are thousandths. Whatever stores or carries
/// these bytes adds the checksum.
/// <code>
/// version (2), number of matrices
/// each matrix, oldest first:  vote word, targets word, rows word
///   each row:                 speed, resemblance, policy, weight word, heading
/// </code>
/// Version 1 had no heading and no policy 4. Its advisors are read as if their targets had crossed the line of sight.
/// </summary>
internal static class AdvisorFormat
{
    public const byte Version = 2;

    private const int HeaderBytes = 2;
    private const int MatrixBytes = 6, TargetsAt = 2, RowsAt = 4;
    private const int RowBytes = 6, ResemblanceAt = 1, PolicyAt = 2, WeightAt = 3, HeadingAt = 5;
    private const int FirstVersion = 1, FirstRowBytes = 5;

    public static int MaxBytes(int matrixCount, int rowsPerMatrix) =>
        HeaderBytes + matrixCount * (MatrixBytes + rowsPerMatrix * RowBytes);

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
            WriteWord(buffer, at + TargetsAt, matrix.Targets);
            WriteWord(buffer, at + RowsAt, matrix.Rows);
            at += MatrixBytes;
            for (int row = 0; row < matrix.Rows; row++, at += RowBytes)
            {
                buffer[at] = matrix.Speeds[row];
                buffer[at + ResemblanceAt] = matrix.Resemblances[row];
                buffer[at + PolicyAt] = matrix.Policies[row];
                WriteWord(buffer, at + WeightAt, matrix.Weights[row]);
                buffer[at + HeadingAt] = matrix.Headings[row];
            }
        }

        return at - offset;
    }

    /// <summary>Whether the bytes are exactly one export that fits an ensemble of the given size.</summary>
    public static bool IsValid(byte[] buffer, int offset, int length, int matrixCount, int rowsPerMatrix)
    {
        if (offset < 0 || length < HeaderBytes || length > buffer.Length - offset) return false;
        int count = buffer[offset + 1], at = offset + HeaderBytes, end = offset + length;
        int version = buffer[offset], rowBytes = version == FirstVersion ? FirstRowBytes : RowBytes;
        if (version < FirstVersion || version > Version || count > matrixCount) return false;
        for (int index = 0; index < count; index++)
        {
            if (end - at < MatrixBytes) return false;
            int vote = ReadWord(buffer, at), rows = ReadWord(buffer, at + RowsAt);
            at += MatrixBytes;
            if (vote < Weight.Least || vote > DeaEnsemble.MostVote) return false;
            if (rows < 1 || rows > rowsPerMatrix || end - at < rows * rowBytes) return false;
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
        bool isFirstVersion = buffer[offset] == FirstVersion;
        for (int index = 0; index < count; index++)
        {
            AdvisorMatrix matrix = matrices[index];
            matrix.Clear();
            matrix.Vote = ReadWord(buffer, at);
            matrix.Targets = ReadWord(buffer, at + TargetsAt);
            matrix.Rows = ReadWord(buffer, at + RowsAt);
            at += MatrixBytes;
            for (int row = 0; row < matrix.Rows; row++, at += isFirstVersion ? FirstRowBytes : RowBytes)
            {
                matrix.Headings[row] = isFirstVersion ? (byte)DeaEnsemble.Crossing : buffer[at + HeadingAt];
                matrix.Speeds[row] = buffer[at];
                matrix.Resemblances[row] = buffer[at + ResemblanceAt];
                matrix.Policies[row] = buffer[at + PolicyAt];
                matrix.Weights[row] = (ushort)ReadWord(buffer, at + WeightAt);
            }
        }

        return count;
    }

    private static bool IsValidRow(byte[] buffer, int at, bool isFirstVersion) =>
        buffer[at] <= DeaEnsemble.MaxFeature
        && buffer[at + ResemblanceAt] <= DeaEnsemble.MaxFeature
        && buffer[at + PolicyAt] >= (int)Policy.LastSeen
        && buffer[at + PolicyAt] <= (int)(isFirstVersion ? Policy.Search : Policy.Wait)
        && (isFirstVersion || buffer[at + HeadingAt] <= DeaEnsemble.MaxFeature)
        && ReadWord(buffer, at + WeightAt) >= Weight.Least;

    private static int ReadWord(byte[] buffer, int at) => buffer[at] | buffer[at + 1] << 8;

    private static void WriteWord(byte[] buffer, int at, int word)
    {
        buffer[at] = (byte)word;
        buffer[at + 1] = (byte)(word >> 8);
    }
}
