using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Link.Services;

/// <summary>Obeys the host's packets and answers each.</summary>
internal sealed class Responder(
    Robot robot,
    Outbox outbox,
    History history,
    Snapshots snapshots,
    Lockstep lockstep,
    AdvisorTransfer advisors,
    BaudSwitch baud,
    int ringBytes)
{
    private const int HalfOfSequences = (Packet.SequenceMask + 1) / 2;

    public IStore? Store;

    /// <summary>False until a hello, so that an order sent again across a reboot does not move the robot.</summary>
    public bool InSession;

    private int _lastSequence;
    private Status _lastStatus;

    private bool AtRest => robot.Supervisor.ArmedBy == ArmedBy.Nobody;

    public void Answer(PacketReader request, int nowMs)
    {
        PacketKind kind = request.Kind;
        outbox.Answering = request.Sequence;
        if (request.Version != Packet.Version) outbox.Reply(Status.WrongVersion);
        else if (kind == PacketKind.Stop) Stop();
        else if (kind == PacketKind.Hello) BeginSession(request.Sequence);
        else if (!InSession) outbox.Reply(Status.NoSession);
        else if (kind == PacketKind.WritePage) outbox.Reply(WritePage(request));
        else if (request.PayloadLength < MinPayloadBytes(kind)) outbox.Reply(Status.Invalid);
        else if (kind < PacketKind.Arm) AnswerQuery(request, nowMs);
        else AnswerCommand(request);
    }

    public void Arm(ArmedBy by)
    {
        advisors.FreeBuffer();
        robot.Arm(by);
    }

    /// <summary>Bytes beyond these are ignored, which leaves later releases room to add some.</summary>
    private static int MinPayloadBytes(PacketKind kind) => kind switch
    {
        PacketKind.Arm or PacketKind.BeginLockstep => 1,
        PacketKind.GetSettings or PacketKind.ReadPage => 2,
        PacketKind.ReadHistory or PacketKind.Steer or PacketKind.SetBaud => 4,
        PacketKind.SetSetting or PacketKind.ImportAdvisors => 6,
        PacketKind.Step => Payload.StepBytes,
        _ => 0,
    };

    private void Stop()
    {
        // A robot that has stopped already keeps the reason why.
        if (!AtRest) robot.Stop(StopReason.Asked);
        outbox.Reply(Status.Ok);
    }

    private void BeginSession(int sequence)
    {
        lockstep.End(StopReason.LinkLost);
        InSession = true;
        _lastSequence = sequence;
        _lastStatus = Status.Stale;
        if (!outbox.BeginReply(Status.Ok, 7)) return;
        PacketWriter writer = outbox.Writer;
        writer.AddByte(FirmwareVersion.Major);
        writer.AddByte(FirmwareVersion.Minor);
        writer.AddByte(FirmwareVersion.Patch);
        writer.AddShort(ringBytes > short.MaxValue ? short.MaxValue : ringBytes);
        writer.AddShort(Setting.Count);
        writer.End();
    }

    private void AnswerQuery(PacketReader request, int nowMs)
    {
        switch (request.Kind)
        {
            case PacketKind.Heartbeat:
                outbox.Reply(Status.Ok);
                break;
            case PacketKind.GetSettings:
                ReplyWithSettings(request.Short(0));
                break;
            case PacketKind.ReadPage when request.Byte(0) == Payload.FrameBlock:
                if (lockstep.Active) outbox.Reply(Status.InLockstep);
                else snapshots.Reply(request.Byte(1), nowMs, outbox);
                break;
            case PacketKind.ReadPage:
                if (request.Byte(0) != Payload.AdvisorBlock) outbox.Reply(Status.Invalid);
                else if (AtRest) advisors.Reply(request.Byte(1), outbox);
                else outbox.Reply(Status.NotAtRest);
                break;
            case PacketKind.ReadHistory:
                history.Reply(request.Int(0), outbox);
                break;
            case PacketKind.ExportAdvisors:
                if (AtRest) advisors.Export(outbox);
                else outbox.Reply(Status.NotAtRest);
                break;
            default:
                outbox.Reply(Status.UnknownKind);
                break;
        }
    }

    private void AnswerCommand(PacketReader request)
    {
        int ahead = (request.Sequence - _lastSequence) & Packet.SequenceMask;
        if (ahead >= HalfOfSequences)
        {
            outbox.Reply(Status.Stale);
            return;
        }

        if (ahead > 0)
        {
            _lastSequence = request.Sequence;
            _lastStatus = Obey(request);
        }

        // A step is answered by its tick, and after that by the same record again.
        if (request.Kind != PacketKind.Step || _lastStatus != Status.Ok) outbox.Reply(_lastStatus);
        else if (!lockstep.StepWaiting) outbox.ReplyWithRecord();
    }

    private Status Obey(PacketReader command)
    {
        switch (command.Kind)
        {
            case PacketKind.Arm:
                Arm(ArmedBy.Host);
                if (command.Byte(0) != 0) robot.Steer(0, 0);
                else snapshots.Holding = false;
                return Status.Ok;
            case PacketKind.Steer:
                return robot.Steer(command.Short(0), command.Short(2)) ? Status.Ok : Status.NotArmed;
            case PacketKind.SetSetting:
                return robot.Settings.TrySet(command.Short(0), command.Int(2)) ? Status.Ok : Status.Invalid;
            case PacketKind.Save:
                return lockstep.Active ? Status.InLockstep
                    : !AtRest ? Status.NotAtRest
                    : Store == null ? Status.NoStorage
                    : Store.Save(robot) ? Status.Ok : Status.SaveFailed;
            case PacketKind.Snapshot:
                if (lockstep.Active) return Status.InLockstep;
                snapshots.Request();
                return Status.Ok;
            case PacketKind.ImportAdvisors:
                return AtRest ? advisors.Import(command.Short(0), command.Int(2)) : Status.NotAtRest;
            case PacketKind.BeginLockstep:
                if (lockstep.Active) return Status.InLockstep;
                if (!AtRest) return Status.NotAtRest;
                snapshots.Holding = false;
                lockstep.Begin(command.Byte(0) != 0);
                return Status.Ok;
            case PacketKind.Step:
                if (!lockstep.Active) return Status.NotInLockstep;
                lockstep.Accept(command);
                return Status.Ok;
            case PacketKind.EndLockstep:
                lockstep.End(StopReason.Asked);
                return Status.Ok;
            case PacketKind.SetBaud:
                return lockstep.Active ? baud.Request(command.Int(0)) : Status.NotInLockstep;
            default:
                return Status.UnknownKind;
        }
    }

    /// <summary>It runs 96 times a frame in lockstep, so it reads its bytes without a call.</summary>
    private Status WritePage(PacketReader request)
    {
        byte[] bytes = request.Bytes;
        int at = request.PayloadAt, count = request.PayloadLength - Payload.PageAddressBytes;
        if (count < 0) return Status.Invalid;
        int block = bytes[at], page = bytes[at + 1];
        at += Payload.PageAddressBytes;
        return block == Payload.FrameBlock ? lockstep.WriteRow(page, bytes, at, count)
            : block != Payload.AdvisorBlock ? Status.Invalid
            : AtRest ? advisors.Write(page, bytes, at, count)
            : Status.NotAtRest;
    }

    private void ReplyWithSettings(int first)
    {
        if (first is < 0 or >= Setting.Count)
        {
            outbox.Reply(Status.Invalid);
            return;
        }

        int end = first + Payload.SettingsPerReply < Setting.Count ? first + Payload.SettingsPerReply : Setting.Count;
        if (!outbox.BeginReply(Status.Ok, 4 * (end - first))) return;
        PacketWriter writer = outbox.Writer;
        int[] values = robot.Settings.Values;
        for (int setting = first; setting < end; setting++) writer.AddInt(values[setting]);
        writer.End();
    }
}
