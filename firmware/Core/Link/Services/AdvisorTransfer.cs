using System;
using BioTrack.Core.Learning;
using BioTrack.Core.Link.Protocol;

namespace BioTrack.Core.Link.Services;

/// <summary>
/// The advisors going in or out, page by page. A checksum over the whole shows a missing page. Use it only at rest:
/// it allocates its buffer when a transfer begins, and arming gives that heap back to the chase.
/// </summary>
internal sealed class AdvisorTransfer(DeaEnsemble dea, IChecksum checksum)
{
    private byte[]? _bytes;

    public void FreeBuffer() => _bytes = null;

    public void Export(Outbox outbox)
    {
        byte[] bytes = Buffer();
        int length = dea.Export(bytes, 0);
        if (!outbox.BeginReply(Status.Ok, 6)) return;
        outbox.Writer.AddShort(length);
        outbox.Writer.AddInt(checksum.Of(bytes, 0, length));
        outbox.Writer.End();
    }

    public void Reply(int page, Outbox outbox)
    {
        byte[] bytes = Buffer();
        int at = page * Payload.PageBytes, count = bytes.Length - at;
        if (count > Payload.PageBytes) count = Payload.PageBytes;
        if (count <= 0)
        {
            outbox.Reply(Status.Invalid);
        }
        else if (outbox.BeginReply(Status.Ok, count))
        {
            outbox.Writer.AddBytes(bytes, at, count);
            outbox.Writer.End();
        }
    }

    public Status Write(int page, byte[] source, int offset, int count)
    {
        byte[] bytes = Buffer();
        int at = page * Payload.PageBytes;
        if (at + count > bytes.Length) return Status.Invalid;
        Array.Copy(source, offset, bytes, at, count);
        return Status.Ok;
    }

    public Status Import(int length, int crc)
    {
        byte[] bytes = Buffer();
        bool whole = length > 0 && length <= bytes.Length && checksum.Of(bytes, 0, length) == crc;
        return whole && dea.Import(bytes, 0, length) ? Status.Ok : Status.Invalid;
    }

    private byte[] Buffer() => _bytes ??= new byte[AdvisorFormat.MaxBytes];
}
