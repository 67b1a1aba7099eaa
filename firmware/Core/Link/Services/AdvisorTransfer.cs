using System;
using BioTrack.Core.Learning;
using BioTrack.Core.Link.Protocol;

namespace BioTrack.Core.Link.Services;

/// <summary>The advisors going in or out, page by page. A checksum over the whole shows a missing page.</summary>
internal sealed class AdvisorTransfer(DeaEnsemble dea, IChecksum checksum)
{
    private readonly byte[] _bytes = new byte[AdvisorFormat.MaxBytes];

    public void Export(Outbox outbox)
    {
        int length = dea.Export(_bytes, 0);
        if (!outbox.BeginReply(Status.Ok, 6)) return;
        outbox.Writer.AddShort(length);
        outbox.Writer.AddInt(checksum.Of(_bytes, 0, length));
        outbox.Writer.End();
    }

    public void Reply(int page, Outbox outbox)
    {
        int at = page * Payload.PageBytes, count = _bytes.Length - at;
        if (count > Payload.PageBytes) count = Payload.PageBytes;
        if (count <= 0)
        {
            outbox.Reply(Status.Invalid);
        }
        else if (outbox.BeginReply(Status.Ok, count))
        {
            outbox.Writer.AddBytes(_bytes, at, count);
            outbox.Writer.End();
        }
    }

    public Status Write(int page, byte[] source, int offset, int count)
    {
        int at = page * Payload.PageBytes;
        if (at + count > _bytes.Length) return Status.Invalid;
        Array.Copy(source, offset, _bytes, at, count);
        return Status.Ok;
    }

    public Status Import(int length, int crc) =>
        length > 0 && length <= _bytes.Length && checksum.Of(_bytes, 0, length) == crc
        && dea.Import(_bytes, 0, length)
            ? Status.Ok
            : Status.Invalid;
}
