using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Link;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Link.Services;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Serving;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Cli.Logs;

/// <summary>The firmware on a loopback port of its own, with a cable to pull, a reset and a button.</summary>
internal sealed class TetheredRobot : ILine, IStore, IDisposable
{
    /// <summary>With no arena, each wheel turns freely at about the speed that the default settings expect.</summary>
    private const int PermillePerCount = 4;

    private readonly LoopbackPort _port = new("127.0.0.1:0");
    private readonly Lock _lock = new();
    private readonly Rig? _rig;
    private readonly SensorInputs _inputs = new() { BatteryMillivolts = 7400, HasFrame = true };
    private readonly Thread _thread;
    private LinkedRobot _link;
    private volatile bool _ended;
    private bool _isTicking;

    /// <param name="tickEveryMs">In real time. To the robot a tick is always as long as usual.</param>
    /// <param name="inArena">False leaves it before one picture, which costs nothing to draw.</param>
    public TetheredRobot(int tickEveryMs = Robot.TickMs, bool inArena = true)
    {
        _rig = inArena ? new Rig(new Simulation(ScenarioFile.Load("hide"), seed: 1)) : null;
        _link = Boot();
        _thread = new Thread(() => Run(tickEveryMs)) { IsBackground = true };
        _thread.Start();
    }

    public string Address => _port.Address;
    public Robot Robot => _link.Robot;
    public byte[] Frame => _inputs.Frame;
    public int Ticks { get; private set; }
    public int Saves { get; private set; }

    /// <summary>While set, nothing passes either way.</summary>
    public bool Unplugged { get; set; }

    /// <summary>While set, every second tick's report is lost.</summary>
    public bool LosesReports { get; set; }

    public int BatteryMillivolts { get => _inputs.BatteryMillivolts; set => _inputs.BatteryMillivolts = value; }

    /// <summary>More than one makes hours pass in a minute.</summary>
    public int TicksAtOnce { get; set; } = 1;

    public int this[int field] => Robot.Telemetry.Values[field];

    int ILine.ReceiveRingBytes => _port.ReceiveRingBytes;

    public void PressButton()
    {
        lock (_lock) _link.PressButton();
    }

    public void Reboot()
    {
        lock (_lock) _link = Boot();
    }

    public void AwaitTicks(int count)
    {
        int until = Ticks + count;
        Tools.Await(() => Ticks >= until);
    }

    public void Dispose()
    {
        _ended = true;
        _thread.Join();
        _port.Dispose();
    }

    int ILine.Read(byte[] buffer, int offset, int most)
    {
        int count = _port.Read(buffer, offset, most);
        if (Unplugged) return 0;

        // The robot always hears a host. So a busy computer cannot stop it, and each stop that a test sees was ordered.
        byte[] heartbeat = Wire.Encode(PacketKind.Heartbeat, 0);
        if (count > 0 || most < heartbeat.Length) return count;
        heartbeat.CopyTo(buffer, offset);
        return heartbeat.Length;
    }

    int ILine.Write(byte[] bytes, int count) =>
        Unplugged || (LosesReports && _isTicking && Ticks % 2 == 0) ? count : _port.Write(bytes, count);

    bool IStore.Save(Robot robot) => ++Saves > 0;

    private LinkedRobot Boot()
    {
        _inputs.TimeMs = 0;
        return new LinkedRobot(new Robot(new()), Frame, this, Crc32Checksum.Instance)
        {
            Store = this,
            SpareFrame = new byte[Frame.Length],
        };
    }

    private void Run(int tickEveryMs)
    {
        for (long dueMs = 0; !_ended; _port.Wait((int)Math.Max(0, dueMs - Environment.TickCount64)))
        {
            lock (_lock)
            {
                _link.Serve(_inputs.TimeMs);
                if (Environment.TickCount64 < dueMs) continue;
                dueMs = Environment.TickCount64 + tickEveryMs;
                for (int tick = 0; tick < TicksAtOnce; tick++) Tick();
            }
        }
    }

    private void Tick()
    {
        if (_rig?.Sense() is { } sensed)
        {
            sensed.Frame.CopyTo(Frame, 0);
            (_inputs.LeftCount, _inputs.RightCount, _inputs.FrameAgeMs) =
                (sensed.LeftCount, sensed.RightCount, sensed.FrameAgeMs);
        }
        else
        {
            _inputs.LeftCount += _link.LeftDutyPermille / PermillePerCount;
            _inputs.RightCount += _link.RightDutyPermille / PermillePerCount;
        }

        _inputs.TimeMs += Robot.TickMs;
        _isTicking = true;
        _link.Tick(_inputs);
        _isTicking = false;
        _rig?.Act(new Duties(_link.LeftDutyPermille, _link.RightDutyPermille));
        Ticks++;
    }
}
