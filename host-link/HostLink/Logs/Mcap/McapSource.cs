using System.IO.Hashing;

namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>The bytes of a file by their place, through a window that makes small reads cheap.</summary>
internal sealed class McapSource(Stream file) : IDisposable
{
    public const int WindowBytes = 64 << 10;

    private byte[] _window = new byte[WindowBytes];
    private long _windowAt;
    private int _windowLength;

    /// <summary>As it was when opened: a log that is still being written is read up to there.</summary>
    public long Length { get; } = file.Length;

    /// <summary>Fewer bytes at the end of the file. They are lent until the next read.</summary>
    public ReadOnlyMemory<byte> Read(long offset, int count)
    {
        count = (int)Math.Clamp(Length - offset, 0, count);
        if (offset < _windowAt || offset + count > _windowAt + _windowLength)
        {
            if (count > _window.Length) _window = new byte[count + (count / 2)];
            file.Position = _windowAt = offset;
            Span<byte> wanted = _window.AsSpan(0, Math.Max(count, WindowBytes));
            _windowLength = file.ReadAtLeast(wanted, count, throwOnEndOfStream: false);
            if (_windowLength < count) throw new IOException("The log became shorter while it was read.");
        }

        return _window.AsMemory((int)(offset - _windowAt), count);
    }

    public bool HasMagicAt(long offset) =>
        offset >= 0 && Read(offset, McapFormat.Magic.Length).Span.SequenceEqual(McapFormat.Magic);

    /// <summary>A stretch of any length, a piece at a time.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Pieces(long from, long to)
    {
        for (; from < to; from += WindowBytes) yield return Read(from, (int)Math.Min(WindowBytes, to - from));
    }

    public uint Crc(long from, long to)
    {
        var crc = new Crc32();
        foreach (ReadOnlyMemory<byte> piece in Pieces(from, to)) crc.Append(piece.Span);
        return crc.GetCurrentHashAsUInt32();
    }

    public void Dispose() => file.Dispose();
}
