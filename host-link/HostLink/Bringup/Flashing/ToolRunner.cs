using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using BioTrack.Files;

namespace BioTrack.HostLink.Bringup.Flashing;

/// <summary>A program and its arguments.</summary>
internal sealed record ToolCommand(string Program, params string[] Arguments)
{
    /// <summary>As one would type it.</summary>
    public override string ToString() =>
        string.Join(' ', Arguments.Prepend(Program).Select(word => word.Contains(' ') ? $"\"{word}\"" : word));
}

internal sealed record ToolResult(int ExitCode, string Output);

/// <summary>Runs the programs that flashing needs, and passes on what they print as it comes.</summary>
internal static class ToolRunner
{
    /// <summary>Longer than a first build or a runtime's download and flash, on a slow connection.</summary>
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(15);

    public static ToolResult Run(ToolCommand command, TextWriter echo, CancellationToken cancel)
    {
        var output = new StringBuilder();
        void Hear(object sender, DataReceivedEventArgs line)
        {
            if (line.Data is null) return;
            lock (output)
            {
                output.AppendLine(line.Data);
                echo.WriteLine($"    {line.Data}");
            }
        }

        using Process process = Start(command);
        process.OutputDataReceived += Hear;
        process.ErrorDataReceived += Hear;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        try
        {
            process.WaitForExitAsync(cancel).WaitAsync(Timeout, cancel).GetAwaiter().GetResult();
        }
        catch (TimeoutException e)
        {
            throw new InputException($"`{command}` did not end within {Timeout.TotalMinutes} minutes.", e);
        }
        finally
        {
            if (!process.HasExited) process.Kill(entireProcessTree: true);
        }

        return new ToolResult(process.ExitCode, output.ToString());
    }

    private static Process Start(ToolCommand command)
    {
        var start = new ProcessStartInfo(command.Program, command.Arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A build server that stayed behind would hold the pipes open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new InputException(
                $"{command.Program} cannot be started: {new Win32Exception(e.NativeErrorCode).Message}.", e);
        }
    }
}
