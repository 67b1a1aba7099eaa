using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.HostLink.Logs;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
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
        return command.With([.. chase.All, .. trial.All, speed, advisorsOut], (parsed, terminal, cancel) =>
        {
            string name = trial.ControllerName(parsed);
            advisorsOut.Check(parsed, [name]);
            Simulation world = trial.NewWorld(parsed, chase);
            IController controller = speed.Controllers(parsed)(name, world);
            controller.Learned = trial.Learned(parsed, chase, world, speed.Controllers(parsed), cancel);
            string firmware = ControllerCatalog.IsFirmware(name) ? LogHeader.OwnVersion : "";
            Driver driver = trial.Driver(parsed, world, controller, firmware);
            chase.Run(parsed, world, driver, trial.Observer(parsed, world), cancel);
            advisorsOut.Write(parsed, () => controller.Learned!, chase.WantsJson(parsed) ? null : terminal.Out);
        });
    }
}
