using System.Text;
using BioTrack.Cli;

namespace BioTrack.Sim.Tests.Cli.Logs;

/// <summary>A command that goes on until it is interrupted, in process.</summary>
internal sealed class Running : IDisposable
{
    private readonly CancellationTokenSource _interrupt = new();
    private readonly SharedText _output = new(), _error = new();
    private readonly Task<int> _exit;

    public Running(params string[] args) =>
        _exit = Task.Run(() => App.RunAsync(args, _output, _error, _interrupt.Token));

    public string Output => _output.ToString();

    public string Error => _error.ToString();

    public void AwaitMessage(string words)
    {
        Tools.Await(() => _exit.IsCompleted || Error.Contains(words, StringComparison.Ordinal), words);
        Assert.Contains(words, Error);
    }

    public CommandRun Interrupt()
    {
        _interrupt.Cancel();
        return new CommandRun(_exit.GetAwaiter().GetResult(), Output, Error);
    }

    public void Dispose()
    {
        Interrupt();
        foreach (IDisposable owned in (IDisposable[])[_interrupt, _output, _error]) owned.Dispose();
    }

    private sealed class SharedText : TextWriter
    {
        private readonly StringBuilder _text = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value)
        {
            lock (_text) _text.Append(value);
        }

        public override string ToString()
        {
            lock (_text) return _text.ToString();
        }
    }
}
