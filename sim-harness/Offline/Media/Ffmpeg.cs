using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using BioTrack.Files;

namespace BioTrack.Media;

/// <summary>Starts and stops the programs of the ffmpeg package, found on PATH.</summary>
internal static partial class Ffmpeg
{
    /// <param name="video">The user's file, to name if the program is missing.</param>
    public static Process Start(string program, string video, params string[] arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception e)
        {
            throw new InputException(
                $"{video}: video needs {program}, which is not on PATH. Install ffmpeg (apt install ffmpeg, " +
                "brew install ffmpeg or winget install ffmpeg). Folders of images are read without it.", e);
        }
    }

    /// <summary>Runs a short query and returns what it printed.</summary>
    public static string Ask(string program, string video, params string[] arguments)
    {
        using Process process = Start(program, video, arguments);
        process.BeginErrorReadLine();
        string answer = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return answer;
    }

    /// <summary>Keeps a name with a colon or a leading dash from being taken for a protocol or an option.</summary>
    public static string Url(string path) => $"file:{Path.GetFullPath(path)}";

    /// <summary>A log line without its tags, such as "[h264 @ 0x55d0] [error]".</summary>
    public static string Untagged(string line) => Tags().Replace(line, "").Trim().TrimEnd('.');

    public static void Stop(Process process)
    {
        process.Kill();
        process.WaitForExit();
    }

    [GeneratedRegex(@"^(\[[^\]]*\] *)*(file:.*: )?")]
    private static partial Regex Tags();
}
