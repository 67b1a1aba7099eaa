using System.CommandLine;
using System.Net;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.MotionCapture.Live;
using BioTrack.MotionCapture.Recordings;

namespace BioTrack.Cli.Commands.Offline;

internal static class ArenaLiveCommand
{
    private const double LongestS = 30 * 86_400;

    public static Command Create()
    {
        var input = new Argument<string>("rig")
        {
            Description =
                "A calibration; or a folder with calibration.xml, and perhaps background/ and videos to play.",
        };
        var cameras = new Option<string[]>("--camera")
        {
            Description = "Where a camera's pictures come from: /dev/video0, a URL, dshow:video=NAME, avfoundation:0 " +
                "or a file. Repeat it for each. [default: the folder's video of that name]",
            HelpName = "NAME=SOURCE",
        };
        var output = new Option<string>("--out")
        {
            Description = "Write the tracks to this CSV as they come.",
            HelpName = "FILE",
        };
        var force = new Option<bool>("--force") { Description = "Replace a CSV that is there already." };
        var listen = new Option<string>("--listen")
        {
            Description = "Serve the page and Braid's events here. Port 0 is any free one.",
            HelpName = "ADDRESS:PORT",
            DefaultValueFactory = _ => ModelServer.DefaultAddress,
        };
        Option<double?> seconds = RobotCommand.Number(
            "--seconds", "S", 0.1, LongestS, "End after this long. [default: at Ctrl+C, or when all files end]");
        var tracking =
            new ArenaTrackingOptions("The rate to ask cameras for, and to play files at. [default: their own]");
        Option<bool> json = CommonOptions.Json();

        Command command = Help.Command(
            "live",
            "Track from cameras or streams as it happens: on a page, into a CSV, and for other programs as Braid does.",
            "arena live calibration.xml --camera top=/dev/video0 --out tracks.csv");
        Symbol[] symbols = [input, cameras, output, force, listen, seconds, .. tracking.All, json];
        return command.With(symbols, (parsed, terminal, cancel) =>
        {
            (string? path, IPEndPoint address) =
                (parsed.GetValue(output), ParseAddress(parsed.GetRequiredValue(listen)));
            ArenaCommand.RequireFreeOutput(path, parsed.GetValue(json));
            RecordingOptions options = tracking.ForRecording(parsed);
            using var rig = new LiveRig(parsed.GetRequiredValue(input), parsed.GetValue(cameras) ?? [], options);
            if (path is not null) ArenaCommand.RequireNoInput(path, [.. rig.Files, .. options.Calibration.Paths]);
            var session = new LiveSession(rig.Rig, rig.Cameras, rig.FramesPerSecond, tracking.ForTracker(parsed));
            TextWriter notices = TextWriter.Synchronized(terminal.Error);
            foreach (LiveCamera camera in rig.Cameras)
                camera.Noticed += notice => notices.WriteLine($"biotrack: {notice}");

            bool printsText = !parsed.GetValue(json) && path != OutputFile.StandardOutput;
            using (var server = new ModelServer(address, session))
            using (TextWriter rows = path is null ? TextWriter.Null : new LiveTableWriter(path, parsed.GetValue(force)))
            {
                Announce(terminal, printsText ? terminal.Out : terminal.Error, server.Url, address);
                session.Run(rows, parsed.GetValue(seconds), cancel);
            }

            LiveStatus status = session.Status();
            status = status with { Warnings = [.. rig.Warnings, .. status.Warnings] };
            ArenaCommand.Warn(terminal, status.Warnings);
            if (parsed.GetValue(json)) terminal.Json(status);
            else if (printsText) Print(terminal, status, path);
        });
    }

    private static IPEndPoint ParseAddress(string text)
    {
        string numeric = ushort.TryParse(text, out ushort port)
            ? $"{IPAddress.Loopback}:{port}"
            : text.Replace("localhost", $"{IPAddress.Loopback}", StringComparison.OrdinalIgnoreCase);
        return IPEndPoint.TryParse(numeric, out IPEndPoint? address)
            && numeric.EndsWith($":{address.Port}", StringComparison.Ordinal)
            ? address
            : throw new InputException(
                $"--listen {text}: must be an address and a port, such as {ModelServer.DefaultAddress}.");
    }

    private static void Announce(Terminal terminal, TextWriter output, string url, IPEndPoint address)
    {
        output.WriteLine(url);
        output.Flush();
        terminal.Error.WriteLine($"Open that address in a browser; programs read {url}events. Ctrl+C ends it.");
        if (!IPAddress.IsLoopback(address.Address))
            ArenaCommand.Warn(
                terminal, [$"anyone who can reach {address} can see the tracks and the cameras' pictures."]);
    }

    private static void Print(Terminal terminal, LiveStatus status, string? path)
    {
        terminal.Table(
            ["camera", "frames", "discarded", "dropouts", "detections", "used", "mean reprojection error"],
            status.Cameras.Select(camera => (string[])
            [
                camera.Camera, $"{camera.Frames}", $"{camera.Discarded}", $"{camera.Dropouts}", $"{camera.Detections}",
                $"{camera.Used}", ArenaCommand.Pixels(camera.MeanErrorPx),
            ]));
        if (status.DelayMs is DelaySummary ms)
            terminal.Out.WriteLine(
                $"Delay from frame to estimate: median {ms.Median} ms, 99% within {ms.P99} ms, at most {ms.Max} ms.");
        string written = path is null ? "" : $" Wrote {status.Rows} rows to {path}.";
        terminal.Out.WriteLine($"Frames: {status.Frames}. Objects: {status.Objects}.{written}");
    }
}
