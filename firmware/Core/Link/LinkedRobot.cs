using System;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Link.Services;
using BioTrack.Core.Safety;
using BioTrack.Core.Telemetry;

namespace BioTrack.Core.Link;

/// <summary>
/// A whole tick with the link: receive, obey, <see cref="Robot.Tick"/>, send. It never waits, and allocates only while
/// the robot is disarmed. One thread runs it, so the port has one reader:
/// <code>
/// forever:
///     busy = link.Serve(now); set the motors from link
///     if (link.InLockstep ? link.StepWaiting : a tick is due):
///         fill inputs; read the camera only if link.TakesFrames
///         link.Tick(inputs); set the motors from link
///     else if (!busy) sleep a moment
/// </code>
/// </summary>
internal sealed class LinkedRobot
{
    /// <summary>Lockstep has no time-outs, but a robot whose host has gone leaves it after this long.</summary>
    public const int LockstepSilenceLimitMs = 30_000;

    /// <summary>
    /// Bounds the work of one look at the line, counted in false starts. What is left waits for the next.
    /// </summary>
    private const int FalseStartsPerLook = 5, PacketWeight = 2;

    /// <summary>Under half of a receive ring, so that the host refills it while the rest is read.</summary>
    private const int RowsPerLook = 4;

    private const int ReaderBytes = Packet.MaxBytes + 54;

    public readonly Robot Robot;

    private readonly ILine _line;
    private readonly PacketReader _reader;
    private readonly Outbox _outbox;
    private readonly Snapshots _snapshots;
    private readonly Lockstep _lockstep;
    private readonly BaudSwitch _baud;
    private readonly Responder _responder;
    private readonly Reporter _reporter;
    private readonly long _heartbeatHead;
    private readonly int _heartbeatCrc;
    private readonly LinkStatus _status = new();
    private int _lookedMs, _heardMs;

    /// <param name="frame">The <see cref="SensorInputs.Frame"/> of every tick. Snapshots and lockstep share it.</param>
    public LinkedRobot(Robot robot, byte[] frame, ILine line, IChecksum checksum, History? history = null)
    {
        history ??= new History();
        var advisors = new AdvisorTransfer(robot.Dea, checksum);
        Robot = robot;
        _line = line;
        _reader = new PacketReader(checksum, ReaderBytes);
        _outbox = new Outbox(checksum);
        _snapshots = new Snapshots(frame);
        _lockstep = new Lockstep(robot, frame);
        _baud = new BaudSwitch(line as IAdjustableLine);
        _responder = new Responder(
            robot, _outbox, history, _snapshots, _lockstep, advisors, _baud, line.ReceiveRingBytes);
        _reporter = new Reporter(_outbox, history);

        var heartbeat = new PacketWriter(checksum, Packet.OverheadBytes);
        heartbeat.Begin(PacketKind.Heartbeat, 0, 0);
        heartbeat.End();
        _heartbeatHead = BitConverter.ToInt64(heartbeat.Bytes, 0);
        _heartbeatCrc = BitConverter.ToInt32(heartbeat.Bytes, Packet.HeaderBytes);
    }

    /// <summary>Without one, the host's order to save is refused.</summary>
    public IStore? Store { get => _responder.Store; set => _responder.Store = value; }

    /// <summary>A second frame buffer, where the heap allows. It gives whole snapshots in mid-chase.</summary>
    public byte[]? SpareFrame { get => _snapshots.Spare; set => _snapshots.Spare = value; }

    /// <summary>
    /// The host supplies the inputs and the time. The settings and advisors are the host's too: save neither.
    /// </summary>
    public bool InLockstep => _lockstep.Active;

    /// <summary>In lockstep, whether the host waits for a <see cref="Tick"/>.</summary>
    public bool StepWaiting => _lockstep.StepWaiting;

    /// <summary>False while the link uses the frame buffer. The camera must then leave it alone.</summary>
    public bool TakesFrames => !_lockstep.Active && !_snapshots.Holding;

    /// <summary>Whether the real motors may run.</summary>
    public bool MotorsOn => Robot.Supervisor.MotorsEnabled;

    /// <summary>The duty for the real motor, which in lockstep need not be the robot's.</summary>
    public int LeftDutyPermille => MotorsOn ? Robot.LeftDutyPermille : 0;

    public int RightDutyPermille => MotorsOn ? Robot.RightDutyPermille : 0;

    /// <summary>Stops a robot that is armed or in lockstep, and arms any other to run alone.</summary>
    public void PressButton()
    {
        _snapshots.Holding = false;
        if (_lockstep.Active) LeaveLockstep(StopReason.Asked);
        else if (Robot.Supervisor.ArmedBy == ArmedBy.Nobody) _responder.Arm(ArmedBy.Button);
        else Robot.Stop(StopReason.Asked);
    }

    /// <summary>
    /// Answers the host between ticks. True if more may be waiting, so that it is worth calling again at once.
    /// </summary>
    /// <param name="nowMs">The clock of <see cref="SensorInputs.TimeMs"/>.</param>
    public bool Serve(int nowMs)
    {
        bool busy = Receive(nowMs);
        _outbox.Writer.WriteTo(_line);
        if (_baud.Active) _baud.Update(_lockstep.Active, _status.SilentMs, _outbox.Writer.Queued == 0);
        return busy;
    }

    /// <summary>In lockstep it overwrites the inputs with the host's; with no step waiting it only serves.</summary>
    public void Tick(SensorInputs inputs)
    {
        bool ownsFrame = TakesFrames;
        Receive(inputs.TimeMs);
        if (!_lockstep.Active)
        {
            if (!ownsFrame) inputs.HasFrame = false;
            Robot.Tick(inputs);
            _snapshots.Observe(inputs, Robot.Mode);
            _reporter.Report(Robot.Telemetry.Values);
        }
        else if (_lockstep.StepWaiting)
        {
            _lockstep.Inject(inputs);
            Robot.Tick(inputs);
            TelemetryRecord.Pack(Robot.Telemetry.Values, _outbox.Record);
            _outbox.Answering = _lockstep.StepSequence;
            _outbox.ReplyWithRecord();
        }

        _outbox.Writer.WriteTo(_line);
    }

    private bool Receive(int nowMs)
    {
        bool arrived = _reader.ReadFrom(_line);
        if (arrived && ObeyPackets(nowMs))
        {
            // A packet may have come just after the last look, so its age counts from then. But a tick that ran
            // long must leave the host time for its next heartbeat.
            _heardMs = nowMs - _lookedMs > Robot.TickMs ? nowMs - Robot.TickMs : _lookedMs;
            _status.SilentMs = 0;
        }
        else if (_status.SilentMs != int.MaxValue)
        {
            // A long silence is held at the greatest value, so that it cannot end when the clock wraps.
            _status.SilentMs = nowMs - _heardMs > LockstepSilenceLimitMs ? int.MaxValue : nowMs - _heardMs;
        }

        ReportStatus();
        _lookedMs = nowMs;
        return arrived && _reader.HasBacklog;
    }

    /// <summary>Answers one request at most, or a few rows in lockstep. True if the host was heard.</summary>
    private bool ObeyPackets(int nowMs)
    {
        PacketReader reader = _reader;
        reader.SearchBudget = FalseStartsPerLook;

        // Telemetry shows the host that the robot lives, so heartbeats need an answer only where none flows.
        bool quiet = _responder.InSession && !_lockstep.Active;
        bool heard = quiet && reader.SkipCopies(_heartbeatHead, _heartbeatCrc);
        while (reader.SearchBudget > 0 && reader.Next())
        {
            reader.SearchBudget -= PacketWeight;

            // A line that echoes must not pass for a host.
            if (reader.Kind >= PacketKind.Reply) continue;
            bool understood = reader.Version == Packet.Version;
            heard |= understood;
            if (!quiet || !understood || reader.Kind != PacketKind.Heartbeat)
            {
                _responder.Answer(reader, nowMs);
                if (reader.Kind == PacketKind.WritePage && _lockstep.Active) AnswerWaitingRows(nowMs);
                reader.SearchBudget = 0;
            }

            if (quiet) heard |= reader.SkipCopies(_heartbeatHead, _heartbeatCrc);
        }

        return heard;
    }

    /// <summary>A look at the line costs as much as a row, and a frame has 96 of them. So rows share a look.</summary>
    private void AnswerWaitingRows(int nowMs)
    {
        PacketReader reader = _reader;
        for (int rows = 1; rows < RowsPerLook && reader.Kind == PacketKind.WritePage; rows++)
        {
            if (!reader.ReadFrom(_line) || !reader.Next() || reader.Kind >= PacketKind.Reply) return;
            _responder.Answer(reader, nowMs);
        }
    }

    private void ReportStatus()
    {
        LinkStatus status = _status;
        if (status.SilentMs > LockstepSilenceLimitMs && _lockstep.Active) LeaveLockstep(StopReason.LinkLost);
        status.Lockstep = _lockstep.Active;
        status.LockstepDrivesMotors = _lockstep.DrivesMotors;
        Robot.Supervise(status);
    }

    /// <summary>The session ends too, or an order meant for the simulated robot would move the real one.</summary>
    private void LeaveLockstep(StopReason reason)
    {
        _lockstep.End(reason);
        _responder.InSession = false;
    }
}
