using System.Collections.Concurrent;
using BioTrack.Core.Link.Protocol;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Tests.Link;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Tests.Client;

/// <summary>
/// Joins a client to a <see cref="RobotFixture"/>, which answers at once and ticks while the client waits to read.
/// </summary>
internal sealed class FakeCable : ITransport
{
    private const int ReadWaitMs = 20;

    private readonly BlockingCollection<byte[]> _toHost = [];
    private readonly Lock _robot = new();
    private RobotFixture _fixture = null!;
    private int _baud = Packet.DefaultBaud;

    public FakeCable() => Reboot();

    public bool IsPulled { get; set; }

    /// <summary>What becomes of the bytes in each direction.</summary>
    public Func<byte[], byte[]> ToRobot { get; set; } = bytes => bytes;

    public Func<byte[], byte[]> ToHost { get; set; } = bytes => bytes;

    /// <summary>Whether the robot's time runs on. Stopped, no delay of the test's own can trip its time-out.</summary>
    public bool Ticks { get; set; } = true;

    /// <summary>The fastest rate that it carries. Null makes it a line with no baud rate, as TCP is.</summary>
    public int? MaxBaud { get; set; }

    public int? Baud => MaxBaud is null ? null : _baud;

    public ConcurrentDictionary<int, bool> ReadingThreads { get; } = [];

    public RobotClient Connect(double answerLimitS = 10) => RobotClient.Connect(
        new PortAddress("COM9"), () => IsPulled
            ? throw new LinkException("no such port")
            : this, TimeSpan.FromSeconds(answerLimitS));

    public T With<T>(Func<RobotFixture, T> use)
    {
        lock (_robot) return use(_fixture);
    }

    public void With(Action<RobotFixture> use)
    {
        lock (_robot) use(_fixture);
    }

    public void Reboot()
    {
        lock (_robot)
        {
            _toHost.Add(Packets.BootText);
            _fixture = new RobotFixture(greeted: false) { Wrote = bytes => _toHost.Add(bytes) };
        }
    }

    public bool TrySetBaud(int baud)
    {
        _baud = baud;
        return true;
    }

    public int Read(byte[] buffer)
    {
        ReadingThreads[Environment.CurrentManagedThreadId] = true;
        if (IsPulled) throw new IOException("the device is gone");
        if (!_toHost.TryTake(out byte[]? bytes, ReadWaitMs))
        {
            if (Ticks) With(fixture => fixture.Tick(heartbeats: false));
            return 0;
        }

        bytes = ToHost(bytes);
        bytes.CopyTo(buffer, 0);
        return bytes.Length;
    }

    public void Write(byte[] bytes, int count) => With(fixture =>
    {
        if (IsPulled) throw new IOException("the device is gone");
        if (_baud != fixture.Baud || _baud > MaxBaud)
        {
            // The robot's time passes while it hears only noise.
            fixture.Tick(heartbeats: false);
            fixture.Serve();
            return;
        }

        // A host that polls for a frame may leave the line no idle moment in which to tick.
        bool waitsForFrame = fixture.Send(ToRobot(bytes[..count])) == Status.NoFrameYet;
        if (fixture.Link.StepWaiting || (waitsForFrame && Ticks)) fixture.Tick(heartbeats: false);
    });

    public void Dispose()
    {
        // The client disposes of its transport at each loss, and the same cable is plugged in again.
    }
}
