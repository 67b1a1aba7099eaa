using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json;
using BioTrack.HostLink.Logs;

namespace BioTrack.Sim.Tests.Cli.Logs;

/// <summary>What the tests of logs share: other programs, and waiting.</summary>
internal static class Tools
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(60);
    private static readonly string BiotrackDll = Path.Join(AppContext.BaseDirectory, "biotrack.dll");

    /// <summary>A program on PATH. Skips the test where it is absent.</summary>
    public static string Find(params string[] names)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string? path =
            names.SelectMany(name => folders.Select(folder => Path.Join(folder, name))).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"Needs {names[0]} on PATH.");
        return path;
    }

    /// <summary>The real command in a process of its own.</summary>
    public static Process StartBiotrack(string folder, params string[] args) =>
        Start("dotnet", folder, [BiotrackDll, .. args]);

    /// <summary>The same, even if the tests were started with some signals ignored.</summary>
    public static Process StartBiotrackWithAllSignals(string folder, params string[] args) =>
        Start("env", folder, ["--default-signal", "dotnet", BiotrackDll, .. args]);

    /// <summary>What @mcap/core finds in a log. Fails on any fault, or if the log lacks what a layout shows.</summary>
    public static JsonElement ReadIndependently(string log, string? layout = null) =>
        JsonDocument.Parse(RunNode(layout is null ? ["check.js", log] : ["check.js", log, layout])).RootElement;

    /// <summary>A script of McapCheck. Skips the test where its packages are not installed.</summary>
    public static string RunNode(params string[] args)
    {
        string folder = Path.Join(SharedData.Checkout, "host-link", "Tests", "McapCheck");
        Assert.SkipUnless(
            Directory.Exists(Path.Join(folder, "node_modules")), "Needs `npm ci --prefix host-link/Tests/McapCheck`.");
        using Process node = Start(Find("node"), folder, args);
        Task<string> error = node.StandardError.ReadToEndAsync();
        string output = node.StandardOutput.ReadToEnd();
        node.WaitForExit();
        Assert.True(node.ExitCode == 0, error.Result);
        return output;
    }

    public static int Count(this JsonElement found, string topic) =>
        found.GetProperty("topics").GetProperty(topic).GetProperty("count").GetInt32();

    public static List<T> Entries<T>(string path)
    {
        using var log = LogReader.Open(path);
        return [.. log.Entries().OfType<T>()];
    }

    /// <summary>Waits for a log that is being written to hold so many entries of a kind.</summary>
    public static void AwaitLogged<T>(string path, Func<T, bool> wanted, int count = 1) => Await(() =>
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 }) return false;
        using var log = LogReader.Open(path);
        return log.Holds<T>() && log.Entries().OfType<T>().Count(wanted) >= count;
    });

    public static void Await(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        for (var waited = Stopwatch.StartNew(); !condition(); Thread.Sleep(50))
            Assert.True(waited.Elapsed < Timeout, $"Never true: {what}");
    }

    private static Process Start(string program, string folder, params string[] args) =>
        Process.Start(new ProcessStartInfo(program, args)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
}
