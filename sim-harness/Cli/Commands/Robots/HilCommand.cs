using System.CommandLine;
using System.CommandLine.Parsing;
using BioTrack.Cli.Commands.Sim;
using BioTrack.Core.Settings;
using BioTrack.Files;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Recording;
using BioTrack.HostLink.Settings;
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
        Description = "Play a video, a folder of images or a log into the robot, in place of a scenario.",
        HelpName = "INPUT",
    };

    private readonly Option<double?> _fps = RobotCommand.Number(
        "--fps", "F", 0.1, 10_000,
        $"The rate of --frames. [default: the input's own, or {StillEncoders.UsualFramesPerSecond}]");

    private readonly Option<bool> _ownSettings = new("--own-settings")
    {
        Description = "Run with the settings that the robot has now. --set still applies.",
    };

    private readonly Option<int> _maxBaud = BenchCommand.Count(
        "--max-baud", BaudNegotiator.Rates.Max(), PortOptions.FastestBaud,
        "Speed a serial line up to this at most. Over a radio, give the value of --baud.");

    public static Command Create()
    {
        var hil = new HilCommand();
        return Help.Command(
                "hil",
                "Run a chase as `sim` does, with a robot in the loop. "
                + "Its own settings and advisors come back afterwards.",
                "hil occlusion --seed 7 --port /dev/ttyUSB1")
            .With(
                [
                    .. hil._port.All, hil._maxBaud, .. hil._chase.All, .. hil._trial.All, hil._ownSettings,
                    hil._motors, hil._frames, hil._fps,
                ],
                hil.Run);
    }

    private static bool IsGiven(ParseResult parsed, Symbol symbol) =>
        parsed.GetResult(symbol) is OptionResult { Implicit: false } or ArgumentResult { Tokens.Count: > 0 };

    private static HilProgress NewProgress(Terminal terminal) =>
        new(terminal.Error, !Console.IsErrorRedirected && terminal.Error == Console.Error, TimeProvider.System);

    private static RobotSettings SettingsOf(RobotClient robot)
    {
        var settings = new RobotSettings();
        foreach ((int setting, int value) in robot.ReadSettings().Index()) settings.TrySet(setting, value);
        return settings;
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
        Simulation world = _trial.NewWorld(parsed, _chase);
        byte[]? learned = _trial.Learned(parsed, _chase, world, ControllerCatalog.Create, cancel);
        Action<ChaseTick>? observer = _trial.Observer(parsed, world);

        using RobotClient robot = _port.Connect(parsed);
        RobotSettings settings = ControllerCatalog.Settings(name, world);
        if (parsed.GetValue(_ownSettings)) settings = OwnSettings(parsed, robot, settings, world);
        LinkedController controller = BeginLockstep(parsed, robot, settings, learned);
        Driver driver = _trial.Driver(parsed, world, controller, $"{robot.Identity.Firmware}") with
        {
            Settings = settings.Values,
            IsSlow = true,
        };
        HilProgress progress = NewProgress(terminal);
        observer += _ => progress.Tick(Math.Min(1, world.TimeMs / 1000.0 / world.Scenario.TimeLimitS));
        _chase.Run(parsed, world, driver, observer, cancel);
        progress.Finish(robot);
    }

    /// <summary>The robot's settings, but for those that --set and --controller decide.</summary>
    private RobotSettings OwnSettings(ParseResult parsed, RobotClient robot, RobotSettings chosen, Simulation world)
    {
        RobotSettings own = SettingsOf(robot), scenarios = world.Scenario.NewSettings();
        string[] named = [.. _chase.Changes(parsed).Select(change => change.Name)];
        foreach ((int setting, int value) in chosen.Values.Index())
        {
            bool isSet = named.Contains(SettingText.All[setting].Name, StringComparer.OrdinalIgnoreCase);
            if (isSet || value != scenarios.Values[setting]) own.TrySet(setting, value);
        }

        return own;
    }

    private LinkedController BeginLockstep(
        ParseResult parsed, RobotClient robot, RobotSettings settings, byte[]? advisors)
    {
        TextWriter notes = new Terminal(parsed).Error;
        (Version firmware, _, int settingCount) = robot.Identity;
        if ($"{firmware}" != LogHeader.OwnVersion || settingCount != Setting.Count)
        {
            notes.WriteLine(
                $"The robot runs firmware {firmware} with {settingCount} settings, and `sim` runs "
                + $"{LogHeader.OwnVersion} with {Setting.Count}. Their results may differ.");
        }

        foreach ((int setting, SettingInfo info) in SettingText.All.Index().Skip(settingCount))
            if (settings.Values[setting] != info.Default) notes.WriteLine($"It lacks {info.Name}, which is left out.");
        return new LinkedController(robot, settings, parsed.GetValue(_motors), parsed.GetValue(_maxBaud))
        {
            Learned = advisors,
        };
    }

    private void PlayFrames(string input, ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        var chaseOnly = _chase.World.Concat(_trial.All).Where(symbol => symbol != _chase.Set);
        if (chaseOnly.FirstOrDefault(symbol => IsGiven(parsed, symbol)) is { } stray)
            throw new InputException(
                $"--frames and {stray.Name}: give only one of them. The frames take the place of the simulated world.");
        (int Setting, int Value)[] changes =
            [.. _chase.Changes(parsed).Select(change => SettingText.Parse(change.Name, change.Value, _chase.Set.Name))];
        using IRecording recording = LoggedFrames.IsLog(input)
            ? new LogRecording(input, parsed.GetValue(_fps))
            : new VideoRecording(input, parsed.GetValue(_fps));
        string title = Path.GetFileName(Path.TrimEndingDirectorySeparator(input));
        RunFolder? folder = _chase.Folder(parsed, title);
        if (folder is not null && Path.GetFullPath(folder.LogPath) == Path.GetFullPath(input))
            throw new InputException($"--out {folder.Folder}: would replace the log that is played. Name another.");

        using RobotClient robot = _port.Connect(parsed);
        RobotSettings settings = parsed.GetValue(_ownSettings) ? SettingsOf(robot) : recording.Settings;
        if (!recording.HasEncoders) StillEncoders.Suit(settings);
        foreach ((int setting, int value) in changes) settings.TrySet(setting, value);
        LinkedController controller = BeginLockstep(parsed, robot, settings, recording.Advisors);
        HilProgress progress = NewProgress(terminal);
        PlaybackResult Play(Action<LogEntry> log) => terminal.WithProgress("Playing", bar =>
        {
            double done = 0;
            log(SettingsEntry.Of(settings.Values));
            log(new AdvisorsEntry(controller.Learned!));
            log += entry =>
            {
                if (entry is TickEntry) progress.Tick(done);
            };
            return Playback.Run(recording, controller, log, fraction => bar(done = fraction), cancel);
        });
        var header = new LogHeader("hil", title, $"{robot.Identity.Firmware}");
        PlaybackResult result = folder?.Record(header, log => Play(new LockstepLog(log).Write)) ?? Play(_ => { });
        foreach (string warning in recording.Warnings) terminal.Error.WriteLine(warning);
        progress.Finish(robot);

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
