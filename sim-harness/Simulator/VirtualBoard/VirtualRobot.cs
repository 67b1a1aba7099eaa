using System.Diagnostics;
using BioTrack.Core;
using BioTrack.HostLink.Serving;

namespace BioTrack.VirtualBoard;

/// <summary>A board held to the computer's clock, with its serial port served to a host.</summary>
/// <param name="armed">Whether its button is pressed as it starts.</param>
internal sealed class VirtualRobot(Board board, bool armed = false)
{
    // The board boots and finds its camera before the world starts or a host is heard.
    private const int PressMs = 700, ReleaseMs = 800, ReadyMs = 900;

    /// <summary>Only an injected frame or an import brings this much at once.</summary>
    private const int BulkBytes = 200;

    /// <summary>For this long after bulk the board runs as fast as it can, so that a simulator need not wait.</summary>
    private const int UnpacedMs = Robot.TickMs;

    /// <summary>Time that a busy computer has lost beyond this is not made up for.</summary>
    private const int MostBehindMs = 50;

    /// <summary>Outside lockstep the firmware looks at its line no more often.</summary>
    private const int PumpMs = 5;

    private readonly Stopwatch _wall = new();
    private readonly byte[] _arrived = new byte[1024];

    /// <summary>Where the port has a baud rate, the board keeps to real time, which is what that measures.</summary>
    private RateLimitedPort? _cable;

    private long _originMs, _unpacedUntilMs;

    /// <summary>How many times as fast as the computer's clock the board runs.</summary>
    public int TimeScale { get; init; } = 1;

    /// <summary>Runs in real time, and returns when cancelled.</summary>
    public void Run(IServedPort port, CancellationToken cancel)
    {
        board.Provision(board.World.Scenario.NewSettings());
        long startMs = board.NowMs;
        _cable = port as RateLimitedPort;
        board.Run(() =>
        {
            long sinceMs = board.NowMs - startMs;
            if (sinceMs <= ReadyMs)
            {
                board.ButtonIsDown = armed && sinceMs is >= PressMs and < ReleaseMs;
                if (sinceMs == ReadyMs) board.Uart.Sent = bytes => Send(port, bytes);
            }
            else if (_cable is not null || board.NowMs % PumpMs == 0)
            {
                KeepPace(port);
            }

            board.WorldWaits = sinceMs < ReadyMs || board.NowMs < _unpacedUntilMs;
            return !cancel.IsCancellationRequested;
        });
    }

    private void KeepPace(IServedPort port)
    {
        while (true)
        {
            Receive(port);
            long aheadMs = board.NowMs - _originMs - (_wall.ElapsedMilliseconds * TimeScale);
            if (!_wall.IsRunning || board.NowMs < _unpacedUntilMs || aheadMs < -MostBehindMs)
            {
                _wall.Restart();
                _originMs = board.NowMs;
                return;
            }

            if (aheadMs <= 0) return;
            port.Wait(((int)aheadMs + TimeScale - 1) / TimeScale);
        }
    }

    private void Send(IServedPort port, byte[] bytes)
    {
        _cable?.RobotBaud = board.Uart.Baud;
        port.Write(bytes, bytes.Length);
    }

    private void Receive(IServedPort port)
    {
        _cable?.RobotBaud = board.Uart.Baud;
        int total = 0;
        while (total < board.Uart.RingBytes && port.Read(_arrived, 0, _arrived.Length) is > 0 and int count)
        {
            board.Uart.Receive(_arrived.AsSpan(0, count));
            total += count;
        }

        if (total >= BulkBytes && _cable is null) _unpacedUntilMs = board.NowMs + UnpacedMs;
    }
}
