using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace BioTrack.Sim.Tests.Cli.Robots;

/// <summary>
/// Stands between a host and a virtual robot as a Wi-Fi serial bridge does. Bytes keep their order and none is lost,
/// but each piece is late by 10 to 60 ms, and in a gap all wait for its end.
/// </summary>
internal sealed class WifiBridge : IDisposable
{
    private const int MinDelayMs = 10, MaxDelayMs = 60;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _ending = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private long _gapEndsMs;

    public WifiBridge(ServedRobot robot)
    {
        _listener.Start();
        _ = Task.Run(() => ServeAsync(new Uri(robot.Address).Port));
    }

    public string Address => $"tcp://{_listener.LocalEndpoint}";

    public void BeginGap(int lengthMs) => Volatile.Write(ref _gapEndsMs, _clock.ElapsedMilliseconds + lengthMs);

    public void Dispose()
    {
        _ending.Cancel();
        _listener.Dispose();
    }

    private async Task ServeAsync(int robotPort)
    {
        while (true)
        {
            using TcpClient host = await _listener.AcceptTcpClientAsync(_ending.Token), robot = new();
            await robot.ConnectAsync(IPAddress.Loopback, robotPort);
            host.NoDelay = robot.NoDelay = true;
            await Task.WhenAny(CarryAsync(host.Client, robot.Client, 1), CarryAsync(robot.Client, host.Client, 2));
        }
    }

    private async Task CarryAsync(Socket from, Socket to, int seed)
    {
        var pieces = Channel.CreateUnbounded<(long DueMs, byte[] Bytes)>();
        _ = Task.Run(async () =>
        {
            var random = new Random(seed);
            byte[] buffer = new byte[4096];
            try
            {
                while (await from.ReceiveAsync(buffer) is > 0 and int count)
                    pieces.Writer.TryWrite(
                        (_clock.ElapsedMilliseconds + random.Next(MinDelayMs, MaxDelayMs), buffer[..count]));
            }
            finally
            {
                pieces.Writer.Complete();
            }
        });
        await foreach ((long dueMs, byte[] bytes) in pieces.Reader.ReadAllAsync(_ending.Token))
        {
            while (Math.Max(dueMs, Volatile.Read(ref _gapEndsMs)) - _clock.ElapsedMilliseconds is > 0 and long waitMs)
                await Task.Delay((int)waitMs);
            await to.SendAsync(bytes);
        }
    }
}
