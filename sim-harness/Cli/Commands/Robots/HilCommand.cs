using System.CommandLine;
using System.CommandLine.Parsing;
using BioTrack.Cli.Commands.Sim;
using BioTrack.Core.Settings;
using BioTrack.Files;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Replay;
using BioTrack.HostLink.Settings;
using BioTrack.Media;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Linked;
using BioTrack.Simulator.World;

namespace BioTrack.Cli.Commands.Robots;

/// <summary>Hardware in the loop: `sim`, with the robot at the far end of a link.</summary>
internal sealed class HilCommand
{
    private readonly ChaseOptions _chase = new();
    private readonly TrialOptions _trial = new(ControllerCatalog.Names.Where(ControllerCatalog.IsFirmware));
    private readonly PortOptions _port = new();

    private readonly Option<bool> _motors = new("--motors")
    {
        Description = "Let the real motors follow too. Lift the wheels off the ground first.",
    };

    private readonly Option<string> _frames = new("--frames")
    {
        Description = "Play a video or a folder of images into the robot, in place of a scenario.",
        HelpName = "INPUT",
    };

    private readonly Option<double?> _fps = RobotCommand.Number(
        "--fps", "F", 0.1, 10_000,
        $"The rate of --frames. [default: the video's own, or {VideoPlayback.UsualFramesPerSecond}]");

    public static Command Create()
    {
        var hil = new HilCommand();
        return Help.Command(
                "hil",
                "Run a chase as `sim` does, with a robot in the loop. "
                + "Its own settings and advisors come back afterwards.",
                "hil occlusion --seed 7 --port /dev/ttyUSB0")
            .With(
                [.. hil._port.All, .. hil._chase.All, .. hil._trial.All, hil._motors, hil._frames, hil._fps],
                hil.Run);
    }

    private static bool IsGiven(ParseResult parsed, Symbol symbol) =>
        parsed.GetResult(symbol) is OptionResult { Implicit: false } or ArgumentResult { Tokens.Count: > 0 };

    private static void NoteOtherRelease(RobotClient robot, Terminal terminal)
    {
        if ($"{robot.Identity.Firmware}" != LogHeader.OwnVersion)
            terminal.Error.WriteLine(
                $"The robot runs firmware {robot.Identity.Firmware}, and `sim` runs {LogHeader.OwnVersion}.");
    }

    private static void NoteDamage(RobotClient robot, Terminal terminal)
    {
        if (robot.Repeats > 0)
            terminal.Error.WriteLine(
                $"Link: {robot.Repeats} requests were sent again, {robot.SkippedBytes} bytes skipped.");
    }

    private void Run(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        if (parsed.GetValue(_frames) is { } input) PlayFrames(input, parsed, terminal, cancel);
        else if (IsGiven(parsed, _fps)) throw new InputException("--fps: goes with --frames only.");
        else Chase(parsed, terminal, cancel);
    }

    private void Chase(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        string name = _trial.ControllerName(parsed);
        if (!ControllerCatalog.IsFirmware(name))
            throw new InputException($"--controller {name}: does not run on a robot. `biotrack sim` runs it.");
        Simulation world = _chase.NewWorld(parsed);
        byte[]? learned = _trial.Learned(parsed, _chase, world, ControllerCatalog.Create, cancel);
        Action<ChaseTick>? observer = _trial.Observer(parsed, world);

        using RobotClient robot = _port.Connect(parsed);
        NoteOtherRelease(robot, terminal);
        var controller = new LinkedController(robot, ControllerCatalog.Settings(name, world), parsed.GetValue(_motors))
        {
            Learned = learned,
        };
        Driver driver = _trial.Driver(parsed, world, controller, $"{robot.Identity.Firmware}") with { IsSlow = true };
        _chase.Run(parsed, world, driver, observer, cancel);
        NoteDamage(robot, terminal);
    }

    private void PlayFrames(string input, ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        var chaseOnly = _chase.World.Concat(_trial.All).Where(symbol => symbol != _chase.Set);
        if (chaseOnly.FirstOrDefault(symbol => IsGiven(parsed, symbol)) is { } stray)
            throw new InputException(
                $"--frames and {stray.Name}: give only one of them. The frames take the place of the simulated world.");
        RobotSettings settings = VideoPlayback.NewSettings();
        settings.Apply(parsed.GetValue(_chase.Set) ?? [], _chase.Set.Name);
        using FrameSource source = FrameSource.Open(input);
        double fps = parsed.GetValue(_fps) ?? source.FramesPerSecond ?? VideoPlayback.UsualFramesPerSecond;
        string title = Path.GetFileName(Path.TrimEndingDirectorySeparator(input));
        RunFolder? folder = _chase.Folder(parsed, title);

        using RobotClient robot = _port.Connect(parsed);
        var controller = new LinkedController(robot, settings, parsed.GetValue(_motors));
        PlaybackResult Play(Action<LogEntry> log) => terminal.WithProgress("Playing", progress =>
        {
            log(SettingsEntry.Of(settings.Values));
            log(new AdvisorsEntry(controller.Learned!));
            return VideoPlayback.Run(source.Frames(progress), fps, controller, log, cancel);
        });
        var header = new LogHeader("hil", title, $"{robot.Identity.Firmware}");
        PlaybackResult result = folder?.Record(header, log => Play(new MotionTwin(log).Write)) ?? Play(_ => { });
        NoteDamage(robot, terminal);

        if (_chase.WantsJson(parsed))
        {
            terminal.Json(result);
            return;
        }

        terminal.Out.WriteLine(
            $"{title}: {result.TimeS:F1} s played. "
            + $"The robot saw a target in {result.SeenTicks} of {result.Ticks} ticks.");
        terminal.Out.WriteLine($"  Trace hash           {result.TraceHash}");
        folder?.PrintPaths(terminal.Out);
    }
}
