using System.Runtime.InteropServices;
using System.Text;

namespace BioTrack.Cli;

/// <summary>
/// Asks a command to finish on the signals that would otherwise kill it with its log unfinished, as when its terminal
/// closes. System.CommandLine does the same for SIGINT and SIGTERM. A signal that nohup has set aside stays ignored.
/// </summary>
internal sealed class TerminationSignals : IDisposable
{
    /// <summary>A long recording has its index to write, and a robot may be slow to confirm its stop.</summary>
    public static readonly TimeSpan TimeToFinish = TimeSpan.FromMinutes(1);

    public const int InterruptedExitCode = 130;

    private readonly CancellationTokenSource _finish;
    private readonly PosixSignalRegistration[] _registrations;
    private readonly Timer _deadline = new(_ => Environment.Exit(InterruptedExitCode));

    public TerminationSignals(CancellationToken cancel)
    {
        _finish = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        _registrations = [.. Signals().Select(signal => PosixSignalRegistration.Create(signal, Finish))];
    }

    public CancellationToken Token => _finish.Token;

    public void Dispose()
    {
        foreach (PosixSignalRegistration registration in _registrations) registration.Dispose();
        _deadline.Dispose();
        _finish.Dispose();
    }

    /// <summary>
    /// Writing to a terminal that has closed fails, and would end the process before its log. Files and pipes keep
    /// their errors, since there a failed write loses a result.
    /// </summary>
    public static void IgnoreClosedTerminal()
    {
        if (!Console.IsOutputRedirected) Console.SetOut(new ClosableTerminal(Console.Out));
        if (!Console.IsErrorRedirected) Console.SetError(new ClosableTerminal(Console.Error));
    }

    /// <summary>By number: SIGALRM, SIGXCPU, SIGUSR2 and, on Linux, SIGUSR1, which .NET itself uses on macOS.</summary>
    private static IEnumerable<PosixSignal> Signals()
    {
        int[] unnamed = OperatingSystem.IsLinux() ? [14, 24, 12, 10] : OperatingSystem.IsMacOS() ? [14, 24, 31] : [];
        return [PosixSignal.SIGHUP, PosixSignal.SIGQUIT, .. unnamed.Select(number => (PosixSignal)number)];
    }

    private void Finish(PosixSignalContext signal)
    {
        signal.Cancel = true;
        try
        {
            _deadline.Change(TimeToFinish, Timeout.InfiniteTimeSpan);
            _finish.Cancel();

            // Windows ends the process as soon as it has told it that its console is closed.
            if (OperatingSystem.IsWindows() && signal.Signal == PosixSignal.SIGHUP) Thread.Sleep(TimeToFinish);
        }
        catch (ObjectDisposedException)
        {
            // The command has just ended by itself.
        }
    }

    private sealed class ClosableTerminal(TextWriter terminal) : TextWriter
    {
        public override Encoding Encoding => terminal.Encoding;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

        public override void Write(string? value)
        {
            try
            {
                terminal.Write(value);
            }
            catch (IOException)
            {
                // Nobody is left to read it.
            }
        }
    }
}
