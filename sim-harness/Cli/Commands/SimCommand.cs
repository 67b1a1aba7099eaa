using System.CommandLine;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.World;
using BioTrack.World.Bench;
using BioTrack.World.Chases;
using BioTrack.World.Controllers;

namespace BioTrack.Cli.Commands;

internal static class SimCommand
{
    private const int MaxEarlierTrials = 10_000;

    public static Command Create()
    {
        var chase = new ChaseOptions();
        var speed = new SpeedOption();
        var controllerName = new Option<string>("--controller")
        {
            Description = $"Who drives: {string.Join(", ", Roster.Names)}.",
            HelpName = "NAME",
            DefaultValueFactory = _ => Roster.Firmware,
        };
        var learnFrom = new Option<int?>("--learn-from")
        {
            Description = "First run every seed from this one up, and keep what DEA learned, as `bench` does.",
            HelpName = "SEED",
        };
        var framesOut = new Option<string>("--frames-out")
        {
            Description = "A new folder for one picture a tick: the camera's frame beside the arena from above.",
            HelpName = "DIR",
        };

        Command command = Help.Command(
            "sim", "Run one chase in the simulated arena.", "sim occlusion --seed 7 --background panorama.jpg");
        chase.AddTo(command);
        command.Add(controllerName);
        command.Add(speed);
        command.Add(learnFrom);
        command.Add(framesOut);
        command.SetAction(parsed =>
        {
            string name = Roster.Find(parsed.GetRequiredValue(controllerName));
            Simulation world = chase.NewWorld(parsed);
            IController controller = speed.Controllers(parsed)(name, world);
            if (parsed.GetValue(learnFrom) is { } first)
            {
                if ((long)world.Seed - first is < 0 or > MaxEarlierTrials)
                    throw new InputException($"--learn-from {first}: must be up to {MaxEarlierTrials:N0} below --seed.");
                var plan = new BenchPlan([world.Scenario], [name], first, world.Seed - first)
                {
                    Backdrops = chase.Backdrops(parsed),
                    NewController = speed.Controllers(parsed),
                };
                controller.Learned = plan.Chain(world.Scenario, name, plan.Seeds).LastOrDefault().Learned;
            }

            Action<ChaseTick>? observer = null;
            if (parsed.GetValue(framesOut) is { } folder) observer += new FrameWriter(folder, world).Write;
            string firmware = Roster.IsFirmware(name) ? LogHeader.OwnVersion : "";
            var driver = new Driver(controller, Roster.Settings(name, world).Values, firmware, name == Roster.Firmware ? null : name);
            chase.Run(parsed, world, driver, observer);
        });
        return command;
    }
}
