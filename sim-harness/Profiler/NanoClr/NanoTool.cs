using System.ComponentModel;
using System.Diagnostics;
using BioTrack.Files;

namespace BioTrack.Profiler.NanoClr;

/// <summary>A program that the user installed, and the words that start it.</summary>
internal sealed record NanoTool(params string[] Command)
{
    private const int LinesOfFailureShown = 6;
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(10);

    /// <summary>Looks at the setting if there is one, else for each name on PATH.</summary>
    public static NanoTool? Find(Func<string, string?> environment, string? setting, params string[] names)
    {
        if (setting is not null && environment(setting)?.Trim().Trim('"') is { Length: > 0 } named)
        {
            string path = File.Exists(named) ? named : OnPath(environment, named)
                ?? throw new InputException($"{setting} names {named}, which is not a file.");
            return At(Path.GetFullPath(path));
        }

        return names.Select(name => OnPath(environment, name)).OfType<string>().Select(At).FirstOrDefault();
    }

    /// <summary>Returns the lines it printed. Its exit code is no guide, as both tools can fail with 0.</summary>
    public string[] Run(string folder, IEnumerable<string> arguments, CancellationToken cancel)
    {
        var start = new ProcessStartInfo(Command[0], Command.Skip(1).Concat(arguments))
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Start(start);
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
        Task<string> error = process.StandardError.ReadToEndAsync(CancellationToken.None);
        using (cancel.Register(() => process.Kill(entireProcessTree: true)))
        {
            if (!process.WaitForExit(Timeout))
            {
                process.Kill(entireProcessTree: true);
                throw new InputException($"{this} did not end within {Timeout.TotalMinutes} minutes.");
            }
        }

        cancel.ThrowIfCancellationRequested();
        return $"{output.Result}\n{error.Result}"
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    public InputException Failure(string what, string[] printed) => new(printed.Length == 0
        ? $"{this} {what}, and printed nothing."
        : $"{this} {what}. Its last lines:\n  {string.Join("\n  ", printed.TakeLast(LinesOfFailureShown))}");

    public override string ToString() => string.Join(' ', Command);

    private Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new InputException($"{this} cannot be started: {new Win32Exception(e.NativeErrorCode).Message}.", e);
        }
    }

    private static NanoTool At(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".DLL" => new("dotnet", path),
        ".EXE" when !OperatingSystem.IsWindows() => new("mono", path),
        _ => new(path),
    };

    private static string? OnPath(Func<string, string?> environment, string name) => (environment("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .SelectMany(folder => (string[])[Path.Combine(folder, name), Path.Combine(folder, $"{name}.exe")])
        .Select(Path.GetFullPath)
        .FirstOrDefault(File.Exists);
}
