using System.Threading.Channels;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Viewer.Live;

/// <summary>
/// Runs the commands of pages one after another. A stop waits for none of them, and cancels those that wait.
/// </summary>
internal sealed class CommandQueue : IDisposable
{
    private const int Capacity = 64;

    private static readonly PageCommand Stop = new("stop");

    private readonly RobotClient _robot;
    private readonly Func<PageCommand, PageAnswer?> _execute;
    private readonly Action<PageAnswer> _answer;
    private readonly Channel<PageCommand> _waiting = Channel.CreateBounded<PageCommand>(Capacity);
    private readonly Task _worker;
    private PageCommand? _newestSteer;
    private volatile bool _armedHere, _closing;

    public CommandQueue(RobotClient robot, Func<PageCommand, PageAnswer?> execute, Action<PageAnswer> answer)
    {
        (_robot, _execute, _answer) = (robot, execute, answer);
        _worker = Task.Factory.StartNew(Work, TaskCreationOptions.LongRunning);
    }

    public void Enqueue(PageCommand command)
    {
        if (_closing) return;
        if (command.Action == Stop.Action)
        {
            _robot.Halt();
            while (_waiting.Reader.TryRead(out PageCommand? cancelled))
            {
                if (cancelled is { Id: not null, Action: not "stop" })
                    Refuse(cancelled, "Stop cancelled a command that was waiting.");
            }
        }

        if (command.Action == "steer") Volatile.Write(ref _newestSteer, command);
        if (command.Arms) _armedHere = true;
        if (!_waiting.Writer.TryWrite(command))
            Refuse(command, "The robot is behind with its orders, so this one was dropped.");
    }

    /// <summary>For when nobody watches any more. A robot that its button armed runs on.</summary>
    public void StopIfArmedHere()
    {
        if (_armedHere) Enqueue(Stop);
    }

    public void Dispose()
    {
        StopIfArmedHere();
        _closing = true;
        _waiting.Writer.Complete();
        _worker.Wait();
    }

    private void Refuse(PageCommand command, string why) => _answer(new PageAnswer(why, true) { Id = command.Id });

    private void Work()
    {
        while (_waiting.Reader.WaitToReadAsync().AsTask().Result)
            if (_waiting.Reader.TryRead(out PageCommand? command)) Run(command);
    }

    private void Run(PageCommand command)
    {
        if (command.Action == "steer" && !ReferenceEquals(command, Volatile.Read(ref _newestSteer))) return;
        if (command.Arms) _armedHere = true;
        if (command.Action == Stop.Action) _armedHere = false;
        if (PageAnswer.Of(() => _execute(command)) is { } answer) _answer(answer with { Id = command.Id });
    }
}
