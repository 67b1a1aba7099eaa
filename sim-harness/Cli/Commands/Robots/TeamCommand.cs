using System.CommandLine;
using BioTrack.Cli.Commands.Sim;
using BioTrack.Core.Link.Protocol;
using BioTrack.Files;
using BioTrack.HostLink.Advisors;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Sharing;
using BioTrack.HostLink.Teams;
using BioTrack.HostLink.Transports;

namespace BioTrack.Cli.Commands.Robots;

/// <summary>Several robots chase as one team, coordinated over their links.</summary>
internal sealed class TeamCommand
{
    private const int MostRounds = 10_000, FastestBaud = 5_000_000;
    private const double LongestS = 86_400, UsualRoundS = 60, UsualPauseS = 5;

    private readonly Option<string[]> _ports = new("--port")
    {
        Description = $"A robot: a serial device or tcp://HOST:PORT. Give it 2 to {TeamCoordinator.MostRobots} times.",
        HelpName = "ADDRESS",
        Required = true,
    };

    private readonly Option<int> _baud = BenchCommand.Count(
        "--baud", Packet.DefaultBaud, FastestBaud, "The speed of the serial ports.");

    private readonly Option<int> _rounds = BenchCommand.Count(
        "--rounds", 1, MostRounds, "How many chases. Advisors are pooled and roles given between them.");

    private readonly Option<double?> _seconds = RobotCommand.Number(
        "--seconds", "S", 0.1, LongestS, $"End a chase after this long. [default: {UsualRoundS}]");

    private readonly Option<double?> _pause = RobotCommand.Number(
        "--pause", "S", 0, LongestS, $"Stand still for this long between chases. [default: {UsualPauseS}]");

    private readonly AdvisorsOption _advisors = new();
    private readonly AdvisorsOutOption _advisorsOut = new();
    private readonly Option<bool> _save = RobotCommand.Save(), _json = CommonOptions.Json();

    public static Command Create()
    {
        var team = new TeamCommand();
        return Help.Command(
                "team",
                "Let robots chase together. They share advisors, and poor pursuers search. Ctrl+C stops them all.",
                "team --port /dev/ttyUSB0 --port /dev/ttyUSB1 --rounds 10 --advisors-out team.advisors")
            .With(team.Options, team.Run);
    }

    private Option[] Options => [_ports, _baud, _rounds, _seconds, _pause, _advisors, _advisorsOut, _save, _json];

    private static void Print(TextWriter output, int number, TeamRound round)
    {
        string outcome = round.CapturedBy is { } robot ? $"robot {robot} captured the target"
            : round.Interrupted ? "stopped" : "no capture";
        output.WriteLine($"Round {number}: {outcome} after {round.TimeS:F1} s.");
        foreach ((int index, TeamRole role) in round.Roles.Index())
        {
            output.WriteLine(
                $"  {TeamCoordinator.Name(index)}  {role.ToString().ToLowerInvariant(),-8}  "
                + $"success rate {round.SuccessRates[index]:F2}");
        }

        foreach (string note in round.Notes) output.WriteLine($"  {note}");
    }

    private void Run(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        string[] ports = parsed.GetRequiredValue(_ports);
        if (ports.Length is < 2 or > TeamCoordinator.MostRobots)
            throw new InputException($"A team has 2 to {TeamCoordinator.MostRobots} robots, one a --port.");
        if (ports.GroupBy(port => new PortAddress(port).CanonicalName()).FirstOrDefault(names => names.Count() > 1)
            is { } twice)
            throw new InputException($"--port {twice.Last()}: is given twice.");
        byte[]? advisors = parsed.GetValue(_advisors) is { } path ? AdvisorFile.ReadExport(path) : null;
        if (parsed.GetValue(_advisorsOut) is { } written) AdvisorFile.RequireWritable(written);

        List<RobotClient> robots = [];
        try
        {
            foreach (string port in ports)
                robots.Add(SharedSession.Connect(new PortAddress(port, parsed.GetValue(_baud))));
            Play(parsed, terminal, robots, advisors, cancel);
        }
        finally
        {
            robots.ForEach(robot => robot.Dispose());
        }
    }

    private void Play(
        ParseResult parsed, Terminal terminal, List<RobotClient> robots, byte[]? advisors, CancellationToken cancel)
    {
        var team = new LinkedTeam(robots, advisors);
        TextWriter notes = parsed.GetValue(_json) ? terminal.Error : terminal.Out;
        double pauseS = parsed.GetValue(_pause) ?? UsualPauseS;
        List<TeamRound> rounds = [];
        while (true)
        {
            rounds.Add(team.RunRound(TimeSpan.FromSeconds(parsed.GetValue(_seconds) ?? UsualRoundS), cancel));
            Print(notes, rounds.Count, rounds[^1]);

            // After every round, so that a link that fails later loses one round's learning at most.
            _advisorsOut.Write(parsed, () => team.Advisors!, notes: null);
            if (rounds.Count == parsed.GetValue(_rounds) || rounds[^1].Interrupted) break;
            notes.WriteLine($"The robots start again in {pauseS:0.#} s.");
            if (cancel.WaitHandle.WaitOne(TimeSpan.FromSeconds(pauseS))) break;
        }

        if (parsed.GetValue(_save)) robots.ForEach(robot => robot.Save());
        notes.WriteLine($"Each robot has the team's {AdvisorSet.Read("the team", team.Advisors!).Summary}.");
        notes.WriteLine(RobotCommand.SavedOrNot(parsed.GetValue(_save)));
        if (parsed.GetValue(_json)) terminal.Json(new { Rounds = rounds });
    }
}
