using BioTrack.VirtualBoard.Parts;

namespace BioTrack.VirtualBoard.Libraries;

internal static class BoardFile
{
    public static bool Exists(string path) => Board.Call().Flash.Files.ContainsKey(path);
}

internal sealed class BoardFileStream : IDisposable
{
    private readonly List<byte> _bytes;
    private readonly bool _writes;

    public BoardFileStream(string path, FileMode mode, FileAccess access)
    {
        Flash flash = Board.Call(nameof(FileStream)).Flash;
        if (!path.StartsWith(@"I:\", StringComparison.Ordinal)) throw new IOException("There is no such drive.");
        if (mode == FileMode.Create) flash.Files[path] = [];
        _bytes = flash.Files.GetValueOrDefault(path) ?? throw new IOException("There is no such file.");
        _writes = access == FileAccess.Write;
    }

    public long Length => _bytes.Count;

    /// <summary>From the start of the file: the firmware reads each in one call.</summary>
    public int Read(byte[] buffer, int offset, int count)
    {
        count = Math.Min(count, _bytes.Count);
        _bytes.CopyTo(0, buffer, offset, count);
        return count;
    }

    public void Write(byte[] buffer, int offset, int count)
    {
        Board board = Board.Call();
        if (board.Flash.IsFull) throw new IOException("The drive is full.");
        foreach (byte value in buffer.AsSpan(offset, count))
        {
            if (board.Flash.BytesWritten == board.Flash.PowerLastsBytes) board.CutPower();
            board.Spend(1);
            board.Flash.BytesWritten++;
            _bytes.Add(value);
        }
    }

    public void Dispose() => Board.Call().Spend(_writes ? Flash.CommitUs : 0);
}
