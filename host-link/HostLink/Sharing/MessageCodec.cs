using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Sharing;

/// <summary>
/// <see cref="PipeMessage"/>s as bytes. Written out, because a serializer takes longer to start than `stop` may.
/// </summary>
internal static class MessageCodec
{
    /// <summary>Starts every message. A release that changes any layout below takes the next number.</summary>
    private const byte Version = 1;

    private const int MaxItems = 4096;

    private enum Tag : byte
    {
        Alive, Halt, Ask, BeginTransfer, EndTransfer, Answer, Status, Telemetry, Setting, Advisors, Notice, Event,
    }

    public static byte[] Encode(PipeMessage message) => [Version, .. message switch
    {
        AliveMessage => Fields(Tag.Alive),
        HaltMessage => Fields(Tag.Halt),
        AskMessage m => Fields(Tag.Ask, m.Id, m.Kind, m.Payloads),
        BeginTransferMessage m => Fields(Tag.BeginTransfer, m.Id),
        EndTransferMessage => Fields(Tag.EndTransfer),
        AnswerMessage m => Fields(Tag.Answer, m.Id, m.Replies, m.Error),
        StatusMessage { Identity: var robot } m => Fields(
            Tag.Status, m.ProcessId, $"{robot.Firmware}", robot.ReceiveRingBytes, robot.SettingCount, m.IsLost,
            m.Armer),
        UpdateMessage { Update: TelemetryUpdate u } =>
            Fields(Tag.Telemetry, u.Values, u.Missed, u.Number, u.FieldCount),
        UpdateMessage { Update: SettingUpdate u } => Fields(Tag.Setting, u.Setting, u.Value),
        UpdateMessage { Update: AdvisorsUpdate } => Fields(Tag.Advisors),
        UpdateMessage { Update: LinkNotice u } => Fields(Tag.Notice, u.Change, u.Message),
        UpdateMessage { Update: RobotEvent u } => Fields(Tag.Event, u.TimeMs, u.Kind, u.Mode, u.ArmedBy, u.Reason),
        _ => throw new ArgumentOutOfRangeException(nameof(message), message, "It has no layout."),
    }];

    /// <exception cref="InvalidDataException">The other end is of a release with other layouts.</exception>
    /// <exception cref="IOException">The other end is gone.</exception>
    public static PipeMessage Decode(BinaryReader reader)
    {
        int Int() => reader.ReadInt32();
        T[] List<T>(Func<T> item)
        {
            int count = Int();
            var items = new T[count is >= 0 and <= MaxItems ? count : throw new InvalidDataException()];
            for (int index = 0; index < count; index++) items[index] = item();
            return items;
        }

        byte[] Bytes() => List(reader.ReadByte);
        TelemetryUpdate Telemetry()
        {
            // The holder may be of a release with more fields, or fewer.
            int[] values = List(Int);
            Array.Resize(ref values, Field.Count);
            return new TelemetryUpdate(values, Int()) { Number = Int(), FieldCount = Math.Min(Int(), Field.Count) };
        }

        if (reader.ReadByte() != Version) throw new InvalidDataException();
        return (Tag)reader.ReadByte() switch
        {
            Tag.Alive => new AliveMessage(),
            Tag.Halt => new HaltMessage(),
            Tag.Ask => new AskMessage(Int(), (PacketKind)Int(), List(Bytes)),
            Tag.BeginTransfer => new BeginTransferMessage(Int()),
            Tag.EndTransfer => new EndTransferMessage(),
            Tag.Answer =>
                new AnswerMessage(Int(), List(() => new Reply(Int(), (Status)Int(), Bytes())), reader.ReadString()),
            Tag.Status => new StatusMessage(
                Int(), new RobotIdentity(new Version(reader.ReadString()), Int(), Int()), Int() != 0, (Armer)Int()),
            Tag.Telemetry => new UpdateMessage(Telemetry()),
            Tag.Setting => new UpdateMessage(new SettingUpdate(Int(), Int())),
            Tag.Advisors => new UpdateMessage(new AdvisorsUpdate()),
            Tag.Notice => new UpdateMessage(new LinkNotice((LinkChange)Int(), reader.ReadString())),
            Tag.Event => new UpdateMessage(
                new RobotEvent(Int(), (EventKind)Int(), (Mode)Int(), (ArmedBy)Int(), (StopReason)Int())),
            _ => throw new InvalidDataException(),
        };
    }

    private static byte[] Fields(Tag tag, params object[] fields)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write((byte)tag);
        foreach (object field in fields) Write(writer, field);
        return bytes.ToArray();
    }

    private static void Write(BinaryWriter writer, object field)
    {
        switch (field)
        {
            case string text:
                writer.Write(text);
                break;
            case byte[] bytes:
                writer.Write(bytes.Length);
                writer.Write(bytes);
                break;
            case Array items:
                writer.Write(items.Length);
                foreach (object item in items) Write(writer, item);
                break;
            case Reply reply:
                foreach (object part in (object[])[reply.Sequence, reply.Status, reply.Data]) Write(writer, part);
                break;
            default:
                writer.Write(((IConvertible)field).ToInt32(null));
                break;
        }
    }
}
