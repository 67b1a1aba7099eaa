using System.CommandLine;

namespace BioTrack.Cli.Commands.Sim;

/// <summary>The commands that run simulated chases.</summary>
internal static class SimGroup
{
    public static Command[] Commands() =>
    [
        SimCommand.Create(),
        BenchCommand.Create(),
        ScenarioCommand.Create(),
    ];
}
