using BioTrack.Core.Common;

namespace BioTrack.Core.Learning;

/// <summary>
/// A council as bytes. Words are two bytes, low first; weights are thousandths. Whatever stores or carries
/// these bytes adds the checksum.
/// <code>
/// version (1), number of matrices
/// each matrix, oldest first:  vote word, targets word, rows word
///   each row:                 speed, resemblance, policy, weight word
/// </code>
/// </summary>
internal static class AdvisorFormat
{
    public const byte Version = 1;

    private const int HeaderBytes = 2;
    private const int MatrixBytes = 6, TargetsAt = 2, RowsAt = 4;
    private const int RowBytes = 5, ResemblanceAt = 1, PolicyAt = 2, WeightAt = 3;

    public static int MaxBytes(int seats, int rowsPerMatrix) =>
        HeaderBytes + seats * (MatrixBytes + rowsPerMatrix * RowBytes);

    /// <summary>Returns the number of bytes written.</summary>
    public static int Write(AdvisorMatrix[] matrices, int count, byte[] buffer, int offset)
    {
        buffer[offset] = Version;
        buffer[offset + 1] = (byte)count;
        int at = offset + HeaderBytes;
        for (int seat = 0; seat < count; seat++)
        {
            AdvisorMatrix matrix = matrices[seat];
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
            }
        }

        return at - offset;
    }

    /// <summary>Whether the bytes are exactly one export that fits a council of the given size.</summary>
    public static bool IsValid(byte[] buffer, int offset, int length, int seats, int rowsPerMatrix)
    {
        if (offset < 0 || length < HeaderBytes || length > buffer.Length - offset) return false;
        int count = buffer[offset + 1], at = offset + HeaderBytes, end = offset + length;
        if (buffer[offset] != Version || count > seats) return false;
        for (int seat = 0; seat < count; seat++)
        {
            if (end - at < MatrixBytes) return false;
            int vote = ReadWord(buffer, at), rows = ReadWord(buffer, at + RowsAt);
            at += MatrixBytes;
            if (vote < Weight.Least || vote > DeaEnsemble.MostVote) return false;
            if (rows < 1 || rows > rowsPerMatrix || end - at < rows * RowBytes) return false;
            for (int row = 0; row < rows; row++, at += RowBytes)
            {
                if (!IsValidRow(buffer, at)) return false;
            }
        }

        return at == end;
    }

    /// <summary>Fills the matrices from bytes that passed <see cref="IsValid"/>, and returns how many.</summary>
    public static int Read(byte[] buffer, int offset, AdvisorMatrix[] matrices)
    {
        int count = buffer[offset + 1], at = offset + HeaderBytes;
        for (int seat = 0; seat < count; seat++)
        {
            AdvisorMatrix matrix = matrices[seat];
            matrix.Clear();
            matrix.Vote = ReadWord(buffer, at);
            matrix.Targets = ReadWord(buffer, at + TargetsAt);
            matrix.Rows = ReadWord(buffer, at + RowsAt);
            at += MatrixBytes;
            for (int row = 0; row < matrix.Rows; row++, at += RowBytes)
            {
                matrix.Speeds[row] = buffer[at];
                matrix.Resemblances[row] = buffer[at + ResemblanceAt];
                matrix.Policies[row] = buffer[at + PolicyAt];
                matrix.Weights[row] = (ushort)ReadWord(buffer, at + WeightAt);
            }
        }

        return count;
    }

    private static bool IsValidRow(byte[] buffer, int at) =>
        buffer[at] <= DeaEnsemble.MaxFeature
        && buffer[at + ResemblanceAt] <= DeaEnsemble.MaxFeature
        && buffer[at + PolicyAt] >= (int)Policy.LastSeen
        && buffer[at + PolicyAt] <= (int)Policy.Search
        && ReadWord(buffer, at + WeightAt) >= Weight.Least;

    private static int ReadWord(byte[] buffer, int at) => buffer[at] | buffer[at + 1] << 8;

    private static void WriteWord(byte[] buffer, int at, int word)
    {
        buffer[at] = (byte)word;
        buffer[at + 1] = (byte)(word >> 8);
    }
}
