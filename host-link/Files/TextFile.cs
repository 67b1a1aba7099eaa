using System.Text;

namespace BioTrack.Files;

/// <summary>The one place that decodes text that people saved, whatever their editor made of it.</summary>
internal static class TextFile
{
    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);

    /// <summary>Reads a whole file, with every line ending turned into a line feed.</summary>
    public static string Read(string path, int maxBytes)
    {
        using FileStream file = InputFile.Open(path, maxBytes);
        using var bytes = new MemoryStream();
        file.CopyTo(bytes);
        bytes.Position = 0;
        using TextReader reader = Decode(bytes);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>Reads a stream of any length as text. The stream need not be seekable.</summary>
    public static TextReader Decode(Stream stream)
    {
        byte[] head = new byte[4096];
        int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        Encoding encoding = GuessEncoding(head.AsSpan(0, length));
        return new StreamReader(new RejoinedStream(head.AsMemory(0, length), stream), encoding, true);
    }

    // A byte-order mark overrules this guess.
    private static Encoding GuessEncoding(ReadOnlySpan<byte> head)
    {
        if (head is [not 0, 0, _, 0, ..]) return Encoding.Unicode;
        if (head is [0, not 0, 0, _, ..]) return Encoding.BigEndianUnicode;
        try
        {
            StrictUtf8.GetDecoder().GetCharCount(head, flush: false);
            return Encoding.UTF8;
        }
        catch (DecoderFallbackException)
        {
            // Keys and numbers are ASCII in every format we read, so a legacy code page can only touch free text.
            return Encoding.Latin1;
        }
    }

    private sealed class RejoinedStream(ReadOnlyMemory<byte> head, Stream rest) : Stream
    {
        public override bool CanRead => true;
        public override bool CanSeek => false;
        public override bool CanWrite => false;
        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            if (head.IsEmpty) return rest.Read(buffer, offset, count);
            int taken = Math.Min(count, head.Length);
            head[..taken].CopyTo(buffer.AsMemory(offset));
            head = head[taken..];
            return taken;
        }

        public override void Flush() { }
        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();
        public override void SetLength(long value) => throw new NotSupportedException();
        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (disposing) rest.Dispose();
            base.Dispose(disposing);
        }
    }
}
