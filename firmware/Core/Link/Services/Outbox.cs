using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Telemetry;

namespace BioTrack.Core.Link.Services;

/// <summary>What the robot has to say. When the line lags, telemetry gives way first; nothing ever waits.</summary>
internal sealed class Outbox(IChecksum checksum)
{
    private const int TelemetryBytes = Packet.OverheadBytes + TelemetryRecord.Bytes;
    private const int ReplyBytes = Packet.OverheadBytes + Payload.LongestReplyBytes;

    /// <summary>Telemetry may queue behind one long reply and its own tick's event.</summary>
    private const int MaxQueuedBeforeTelemetry = ReplyBytes + Packet.OverheadBytes + Payload.EventBytes;

    /// <summary>Behind telemetry there is always room for another long reply.</summary>
    private const int Capacity = MaxQueuedBeforeTelemetry + TelemetryBytes + ReplyBytes;

    public readonly PacketWriter Writer = new(checksum, Capacity);

    /// <summary>The last tick's telemetry, packed.</summary>
    public readonly byte[] Record = new byte[TelemetryRecord.Bytes];

    /// <summary>The sequence number of the request in hand.</summary>
    public int Answering;

    private int _records, _events;

    /// <summary>False with no room; the host will ask again. Otherwise add the data and end the packet.</summary>
    public bool BeginReply(Status status, int dataBytes)
    {
        if (!Writer.Begin(PacketKind.Reply, Answering, 1 + dataBytes)) return false;
        Writer.AddByte((int)status);
        return true;
    }

    public void Reply(Status status)
    {
        PacketWriter writer = Writer;
        if (!writer.Begin(PacketKind.Reply, Answering, 1)) return;
        writer.Bytes[writer.Queued++] = (byte)status;
        writer.End();
    }

    public void ReplyWithRecord()
    {
        if (!BeginReply(Status.Ok, TelemetryRecord.Bytes)) return;
        Writer.AddBytes(Record, 0, TelemetryRecord.Bytes);
        Writer.End();
    }

    /// <summary>A record that is dropped still takes a number, so that the host can count the gap.</summary>
    public void SendRecord()
    {
        PacketWriter writer = Writer;
        int number = _records++;
        if (writer.Queued > MaxQueuedBeforeTelemetry) return;
        writer.Begin(PacketKind.Telemetry, number, TelemetryRecord.Bytes);
        writer.AddBytes(Record, 0, TelemetryRecord.Bytes);
        writer.End();
    }

    public void SendEvent(EventKind kind, int[] telemetry)
    {
        PacketWriter writer = Writer;
        if (!writer.Begin(PacketKind.Event, _events++, Payload.EventBytes)) return;
        writer.AddInt(telemetry[Field.TimeMs]);
        writer.AddInt(
            (int)kind | telemetry[Field.Mode] << 8 | telemetry[Field.ArmedBy] << 16
                | telemetry[Field.StopReason] << 24);
        writer.End();
    }
}
