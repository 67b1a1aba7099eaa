using BioTrack.Cli;

namespace BioTrack.Sim.Tests.Cli.Robots;

/// <summary>`biotrack virtual-robot`, running until it is disposed of.</summary>
internal sealed class ServedRobot : IDisposable
{
    private readonly CancellationTokenSource _ending = new();
    private readonly FirstLine _output = new();
    private readonly Task<int> _run;

    public ServedRobot(params string[] options)
    {
        var error = new StringWriter();
        _run = App.RunAsync(["virtual-robot", .. options], _output, error, _ending.Token);
        Assert.True(Task.WaitAny(_output.Written.Task, _run) == 0, error.ToString());
        Address = _output.Written.Task.Result;
    }

    public string Address { get; }

    public CommandRun Run(params string[] args) => CommandRun.Of([.. args, "--port", Address]);

    /// <summary>The output of a command that must succeed.</summary>
    public string Say(params string[] args)
    {
        CommandRun run = Run(args);
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Output;
    }

    public void Dispose()
    {
        _ending.Cancel();
        _run.Wait();
        _ending.Dispose();
        _output.Dispose();
    }

    private sealed class FirstLine : StringWriter
    {
        public TaskCompletionSource<string> Written { get; } = new();

        public override void WriteLine(string? value) => Written.TrySetResult(value!);
    }
}
