using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Cli.Commands.Sim;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.MotionCapture.Simulation;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.World;

namespace BioTrack.Cli.Commands.Offline;

internal static class ArenaSimulateCommand
{
    private const int MaxCameras = 12;

    public static Command Create()
    {
        var chase = new ChaseOptions();
        var footage = new Option<string>("--footage")
        {
            Description = $"A new folder for the videos, their calibration and {SimulatedFootage.PointsName}.",
            HelpName = "DIR",
            Required = true,
        };
        var cameras = new Option<int>("--cameras")
        {
            Description = $"How many hang over the arena, from 1 to {MaxCameras}.",
            HelpName = "N",
            DefaultValueFactory = _ => 3,
        };

        Command command = Help.Command(
            "simulate",
            "Run one simulated chase and record it from above, to try these commands without cameras.",
            "arena simulate occlusion --seed 3 --footage footage --out run");
        return command.With([.. chase.All, footage, cameras], (parsed, terminal, cancel) =>
        {
            (string folder, int count) = (parsed.GetRequiredValue(footage), parsed.GetValue(cameras));
            if (count is < 1 or > MaxCameras)
                throw new InputException($"--cameras {count}: must be from 1 to {MaxCameras}.");
            if (string.IsNullOrWhiteSpace(folder)) throw new InputException("--footage: name a folder.");
            Simulation world = chase.NewWorld(parsed);
            var driver = new Driver(
                ControllerCatalog.Create(ControllerCatalog.Firmware, world),
                ControllerCatalog.Settings(ControllerCatalog.Firmware, world).Values,
                LogHeader.OwnVersion);
            SimulatedFootage.Write(folder, world, count, () =>
                chase.Run(parsed, world, driver with { IsSlow = true }, cancel: cancel));
            if (!chase.WantsJson(parsed)) terminal.Out.WriteLine($"  Footage              {folder}");
        });
    }
}
