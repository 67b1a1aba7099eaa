using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.HostLink.Logs;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Evaluation;
using BioTrack.Simulator.World;

namespace BioTrack.Cli.Commands.Sim;

internal static class SimCommand
{
    public static Command Create()
    {
        var chase = new ChaseOptions();
        var trial = new TrialOptions(ControllerCatalog.Names);
        var speed = new SpeedOption();
        var advisorsOut = new AdvisorsOutOption();

        Command command = Help.Command(
            "sim", "Run one chase in the simulated arena.", "sim occlusion --seed 7 --background panorama.jpg");
        Symbol[] symbols = [.. chase.All, chase.Robots, .. trial.All, speed, advisorsOut];
        return command.With(symbols, (parsed, terminal, cancel) =>
        {
            string name = trial.ControllerName(parsed);
            advisorsOut.Check(parsed, [name]);
            Simulation world = trial.NewWorld(parsed, chase);
            ChaseSeries series = trial.Series(parsed, chase, world, speed.Controllers(parsed), cancel);
            series.Begin(world);
            string firmware = ControllerCatalog.IsFirmware(name) ? LogHeader.OwnVersion : "";
            Driver driver = trial.Driver(parsed, world, series.Members[0].Controller, firmware) with
            {
                Settings = series.Members[0].Settings.Values,
                Series = series,
            };
            chase.Run(parsed, world, driver, trial.Observer(parsed, world), cancel);
            advisorsOut.Write(parsed, () => series.Advisors!, chase.WantsJson(parsed) ? null : terminal.Out);
        });
    }
}
