using System.Threading.Channels;
using BioTrack.Files;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Recording;
using BioTrack.HostLink.Settings;

namespace BioTrack.HostLink.Viewer.Live;

/// <summary>What a page asks for.</summary>
/// <param name="Action">stop, chase, manual, steer, set, save, snapshot or teach.</param>
/// <param name="Name">The setting to set, or whose colours to teach: target or obstacle.</param>
/// <param name="Region">X, Y, width and height in the last snapshot.</param>
internal sealed record Order(
    string Action, int SpeedMmps = 0, int TurnDegps = 0, string Name = "", string Value = "", int[]? Region = null);

/// <summary>
/// Carries out the orders of pages one after another. A stop waits for none of them, and cancels those that wait.
/// </summary>
internal sealed class CommandQueue : IDisposable
{
    private const int WaitingOrders = 64;

    private static readonly Order Stop = new("stop");

    private readonly RobotClient _robot;
    private readonly Recorder _recorder;
    private readonly Action<string, object> _tell;
    private readonly Channel<Order> _orders = Channel.CreateBounded<Order>(WaitingOrders);
    private readonly Task _working;
    private Task _fetching = Task.CompletedTask;
    private Order? _newestSteer;
    private volatile byte[]? _snapshot;
    private volatile bool _armedHere, _closing;

    /// <param name="tell">Sends data under a topic to every page.</param>
    public CommandQueue(RobotClient robot, Recorder recorder, Action<string, object> tell)
    {
        (_robot, _recorder, _tell) = (robot, recorder, tell);
        _working = OnOwnThread(Work);
    }

    public void Take(Order order)
    {
        if (_closing) return;
        if (order.Action == Stop.Action)
        {
            _robot.Halt();
            while (_orders.Reader.TryRead(out _)) { }
        }

        if (order.Action == "steer") Volatile.Write(ref _newestSteer, order);
        if (order.Action is "chase" or "manual") _armedHere = true;
        if (!_orders.Writer.TryWrite(order))
            Answer("The robot is behind with its orders, so this one was dropped.", refused: true);
    }

    /// <summary>Nobody watches any more. A robot that a page armed stops; one that its button armed runs on.</summary>
    public void Abandon()
    {
        if (_armedHere) Take(Stop);
    }

    public void Dispose()
    {
        Abandon();
        _closing = true;
        _orders.Writer.Complete();
        _working.Wait();
        _fetching.Wait();
    }

    private static Task OnOwnThread(Action work) => Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);

    private void Work()
    {
        while (_orders.Reader.WaitToReadAsync().AsTask().Result)
            if (_orders.Reader.TryRead(out Order? order)) Attempt(() => Execute(order));
    }

    private void Attempt(Func<string?> act)
    {
        try
        {
            if (act() is { } answer) Answer(answer);
        }
        catch (InputException e)
        {
            Answer(e.Message, refused: true);
        }
    }

    private void Answer(string text, bool refused = false) => _tell("/answer", new { Text = text, Refused = refused });

    private string? Execute(Order order)
    {
        // An order that waited for the line to come back would move the robot when nobody expects it.
        if (_robot.IsLost)
            throw new InputException($"{_robot.Address}: the link is lost. A robot armed from here stops by itself.");
        switch (order.Action)
        {
            case "stop":
                _armedHere = false;
                _robot.Stop();
                return "Stopped.";
            case "chase" or "manual":
                _armedHere = true;
                _robot.Arm(manual: order.Action == "manual");
                return order.Action == "manual"
                    ? "Hold W, A, S, D or the arrow keys. Space stops."
                    : "Chasing. Space stops.";
            case "steer":
                if (ReferenceEquals(order, Volatile.Read(ref _newestSteer)))
                    _robot.Steer(short.CreateSaturating(order.SpeedMmps), short.CreateSaturating(order.TurnDegps));
                return null;
            case "set":
                (int setting, int value) = SettingText.Parse(order.Name, order.Value, "Not set");
                _robot.Set(setting, value);
                return $"{SettingText.All[setting].Name} is {value} until the robot restarts, unless you save.";
            case "save":
                _robot.Save();
                return "Saved on the robot.";
            case "snapshot":
                if (_fetching.IsCompleted) _fetching = OnOwnThread(() => Attempt(Fetch));
                return null;
            case "teach":
                return Teach(order);
            default:
                throw new InputException($"There is no order '{order.Action}'.");
        }
    }

    // A snapshot takes seconds on a serial line, and steering must go on meanwhile.
    private string? Fetch()
    {
        try
        {
            Snapshot snapshot = _robot.TakeSnapshot(share =>
            {
                if (_closing) throw new InputException("The snapshot was given up.");
                if (share < 1) _tell("/fetching", new { Share = share });
            });
            _recorder.Add(new SnapshotEntry(_snapshot = snapshot.Frame));
            return snapshot.IsWhole
                ? null
                : "This snapshot's rows come from several frames. Stop the robot for a whole one.";
        }
        finally
        {
            _tell("/fetching", new { Share = 1 });
        }
    }

    private string Teach(Order order)
    {
        if (_snapshot is not { } frame || order.Region is not [int x, int y, int width, int height])
            throw new InputException("Take a snapshot and drag a box over the thing first.");
        var region = new Region(x, y, width, height);
        ColourCalibration calibration = order.Name switch
        {
            "target" => ColourCalibration.OfTarget(frame, region),
            "obstacle" => ColourCalibration.OfObstacle(frame, region),
            _ => throw new InputException($"Colours are taught for the target or an obstacle, not '{order.Name}'."),
        };
        _robot.SetAll(calibration.Changes);
        return string.Join(' ', [$"Learned the {order.Name}'s colours. Save to keep them.", .. calibration.Warnings]);
    }
}
