using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.Sim.Tests.Cli.Logs;

/// <summary>What the tests of logs share: other programs, and waiting.</summary>
internal static class Tools
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(60);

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
        Start("dotnet", folder, [Path.Join(AppContext.BaseDirectory, "biotrack.dll"), .. args]);

    /// <summary>What @mcap/core finds in a log. Fails if that library finds any fault.</summary>
    public static JsonElement ReadIndependently(string log)
    {
        string folder = Path.Join(SharedData.Checkout, "host-link", "Tests", "McapCheck");
        Assert.SkipUnless(
            Directory.Exists(Path.Join(folder, "node_modules")), "Needs `npm ci --prefix host-link/Tests/McapCheck`.");
        using Process node = Start(Find("node"), folder, "check.js", log);
        (string output, string error) = (node.StandardOutput.ReadToEnd(), node.StandardError.ReadToEnd());
        node.WaitForExit();
        Assert.True(node.ExitCode == 0, error);
        return JsonDocument.Parse(output).RootElement;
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
        using var log = McapReader.Open(path);
        return log.Records().OfType<McapMessage>().Any() && Entries<T>(path).Count(wanted) >= count;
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
