using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;
using BioTrack.VirtualBoard;

namespace BioTrack.Sim.Tests.Simulator.VirtualBoard;

/// <summary>
/// A board and a scripted host, in the board's own time. Main never returns, so it has a thread, which runs only while
/// the test waits in <see cref="Until"/>.
/// </summary>
internal sealed class BoardFixture : IDisposable
{
    public const int BootMs = 900;

    private readonly SemaphoreSlim _boardsTurn = new(0), _testsTurn = new(0);
    private readonly PacketReader _reader = new(Crc32Checksum.Instance, 4 * Packet.MaxBytes);
    private readonly Dictionary<int, Reply> _replies = [];
    private Func<bool> _pause = () => true;
    private Task _firmware = Task.CompletedTask;
    private bool _stopping;
    private int _sequence;

    public BoardFixture(string scenario = "open", int seed = 1, Action<Board>? prepare = null)
        : this(ScenarioFile.Load(scenario), seed, prepare)
    {
    }

    public BoardFixture(Scenario scenario, int seed = 1, Action<Board>? prepare = null)
    {
        Board = new Board(new Simulation(scenario, seed));
        Board.Provision(Board.World.Scenario.NewSettings());
        Board.Uart.Sent = Hear;
        prepare?.Invoke(Board);
        Board.WorldWaits = true;
        SwitchOn();
        Board.WorldWaits = false;
    }

    public Board Board { get; }
    public List<int[]> Records { get; } = [];

    /// <summary>Whether the host's heartbeats reach the board.</summary>
    public bool IsTethered { get; set; }

    public bool IsRunning { get; private set; }
    public bool Moves => Board.Duties != (0, 0);
    public StopReason Reason => (StopReason)Records[^1][Field.StopReason];
    public ArmedBy ArmedBy => (ArmedBy)Records[^1][Field.ArmedBy];

    /// <summary>Runs until a condition holds, and returns how long that took. It fails the test at the limit.</summary>
    public long Until(Func<bool> condition, int withinMs)
    {
        long startMs = Board.NowMs;
        Resume(() => condition() || Board.NowMs - startMs >= withinMs);
        Assert.True(condition(), $"It did not happen within {withinMs} ms.");
        return Board.NowMs - startMs;
    }

    public void Wait(int milliseconds, Action? eachMs = null)
    {
        long endMs = Board.NowMs + milliseconds;
        Resume(() =>
        {
            eachMs?.Invoke();
            return Board.NowMs >= endMs;
        });
    }

    /// <summary>The motors are off within the time, and stay off for a second.</summary>
    public void AssertStops(int withinMs = 300)
    {
        Wait(withinMs);
        Wait(1000, () => Assert.False(Moves || Board.Standby, "The motors are on."));
    }

    public void Press()
    {
        Board.ButtonIsDown = true;
        Wait(100);
        Board.ButtonIsDown = false;
    }

    /// <summary>Starts a chase by the button, and returns once the motors run.</summary>
    public void Chase()
    {
        Press();
        Until(() => Moves, 2000);
    }

    /// <summary>Steers by hand, and returns once the motors run.</summary>
    public void Drive(int speedMmps = 200, int turnDegps = 0)
    {
        Connect();
        Execute(PacketKind.Arm, 1);
        Steer(speedMmps, turnDegps);
        Until(() => Moves, 300);
    }

    public void Steer(int speedMmps, int turnDegps) =>
        Execute(PacketKind.Steer, [.. Wire.Short(speedMmps), .. Wire.Short(turnDegps)]);

    public void Connect()
    {
        IsTethered = true;
        Execute(PacketKind.Hello);
    }

    public void Set(int setting, int value) =>
        Execute(PacketKind.SetSetting, [.. Wire.Short(setting), .. Wire.Int(value)]);

    public int Get(int setting) => BitConverter.ToInt32(Execute(PacketKind.GetSettings, Wire.Short(setting)));

    public int[] Settings() => [.. Enumerable.Range(0, Setting.Count).Select(Get)];

    public byte[] Advisors()
    {
        int length = BitConverter.ToUInt16(Execute(PacketKind.ExportAdvisors));
        return Execute(PacketKind.ReadPage, Payload.AdvisorBlock, 0)[..length];
    }

    public void Import(byte[] advisors)
    {
        Execute(PacketKind.WritePage, [Payload.AdvisorBlock, 0, .. advisors]);
        int crc = Crc32Checksum.Instance.Of(advisors, 0, advisors.Length);
        Execute(PacketKind.ImportAdvisors, [.. Wire.Short(advisors.Length), .. Wire.Int(crc)]);
    }

    public int Send(PacketKind kind, params byte[] payload)
    {
        Board.Uart.Receive(Wire.Encode(kind, ++_sequence, payload));
        return _sequence;
    }

    public Reply Ask(PacketKind kind, params byte[] payload)
    {
        int sequence = Send(kind, payload);
        Until(() => _replies.ContainsKey(sequence), 1000);
        return _replies[sequence];
    }

    public byte[] Execute(PacketKind kind, params byte[] payload)
    {
        Reply reply = Ask(kind, payload);
        Assert.Equal(Status.Ok, reply.Status);
        return reply.Data;
    }

    public void PowerCycle()
    {
        Halt();
        Board.PowerOff();
        SwitchOn();
    }

    /// <summary>Starts Main anew with the pins as they were, as a redeploy does.</summary>
    public void SwitchOn(int runMs = BootMs)
    {
        Halt();
        (_stopping, IsTethered, IsRunning) = (false, false, true);
        _firmware = Task.Factory.StartNew(RunFirmware, TaskCreationOptions.LongRunning);
        Wait(runMs);
    }

    public void Dispose()
    {
        Halt();
        _boardsTurn.Dispose();
        _testsTurn.Dispose();
    }

    private void Halt()
    {
        _stopping = true;
        if (IsRunning) Resume(() => false);
        _firmware.Wait();
    }

    private void Resume(Func<bool> pause)
    {
        Assert.True(IsRunning, "The board is off.");
        Exception? failure = null;
        _pause = () =>
        {
            // A failed assertion must reach the test, and not the firmware's handler.
            bool due = true;
            failure = Record.Exception(() => due = pause());
            return due;
        };
        _boardsTurn.Release();
        _testsTurn.Wait();
        if (failure is not null) Assert.Fail($"At {Board.NowMs} ms: {failure.Message}");
    }

    private void RunFirmware()
    {
        try
        {
            _boardsTurn.Wait();
            Board.Run(EachMs);
        }
        finally
        {
            IsRunning = false;
            _testsTurn.Release();
        }
    }

    private bool EachMs()
    {
        if (IsTethered && Board.NowMs % Session.HeartbeatMs == 0)
            Board.Uart.Receive(Wire.Encode(PacketKind.Heartbeat, 0));
        if (!_stopping && _pause())
        {
            _testsTurn.Release();
            _boardsTurn.Wait();
        }

        return !_stopping;
    }

    private void Hear(byte[] bytes)
    {
        _reader.Append(bytes, 0, bytes.Length);
        while (_reader.Next())
        {
            byte[] payload = _reader.Bytes.AsSpan(_reader.PayloadAt, _reader.PayloadLength).ToArray();
            if (_reader.Kind == PacketKind.Telemetry) Records.Add(Wire.Unpack(payload));
            if (_reader.Kind == PacketKind.Reply)
                _replies[_reader.Sequence] = new Reply(_reader.Sequence, (Status)payload[0], payload[1..]);
        }
    }
}
