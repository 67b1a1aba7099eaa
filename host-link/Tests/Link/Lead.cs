using System.Collections.Concurrent;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Tests.Link;

/// <summary>
/// Joins a client to a <see cref="Bench"/>, which answers at once and ticks while the client waits to read.
/// </summary>
internal sealed class Lead : ITransport
{
    private const int ReadWaitMs = 20;

    private readonly BlockingCollection<byte[]> _toHost = [];
    private readonly Lock _robot = new();
    private Bench _bench = null!;

    public Lead() => Reboot();

    public bool IsPulled { get; set; }

    /// <summary>What becomes of the bytes in each direction.</summary>
    public Func<byte[], byte[]> ToRobot { get; set; } = bytes => bytes;

    public Func<byte[], byte[]> ToHost { get; set; } = bytes => bytes;

    /// <summary>Whether the robot's time runs on. Stopped, no delay of the test's own can trip its time-out.</summary>
    public bool Ticks { get; set; } = true;

    public ConcurrentDictionary<int, bool> ReadingThreads { get; } = [];

    public RobotClient Connect(double answerLimitS = 10) => RobotClient.Connect(
        new PortAddress("COM9"), () => IsPulled
            ? throw new LinkException("no such port")
            : this, TimeSpan.FromSeconds(answerLimitS));

    public T With<T>(Func<Bench, T> use)
    {
        lock (_robot) return use(_bench);
    }

    public void With(Action<Bench> use)
    {
        lock (_robot) use(_bench);
    }

    public void Reboot()
    {
        lock (_robot)
        {
            _toHost.Add(Packets.BootText);
            _bench = new Bench(greeted: false) { Wrote = bytes => _toHost.Add(bytes) };
        }
    }

    public int Read(byte[] buffer)
    {
        ReadingThreads[Environment.CurrentManagedThreadId] = true;
        if (IsPulled) throw new IOException("the device is gone");
        if (!_toHost.TryTake(out byte[]? bytes, ReadWaitMs))
        {
            if (Ticks) With(bench => bench.Tick(heartbeats: false));
            return 0;
        }

        bytes = ToHost(bytes);
        bytes.CopyTo(buffer, 0);
        return bytes.Length;
    }

    public void Write(byte[] bytes, int count) => With(bench =>
    {
        if (IsPulled) throw new IOException("the device is gone");
        bench.Send(ToRobot(bytes[..count]));
        if (bench.Link.StepWaiting) bench.Tick(heartbeats: false);
    });

    public void Dispose()
    {
        // The client disposes of its transport at each loss, and the same lead is plugged in again.
    }
}
