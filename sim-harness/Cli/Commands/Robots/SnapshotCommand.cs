using System.CommandLine;
using BioTrack.Cli.Commands.Sim;
using BioTrack.Files;
using BioTrack.HostLink.Client;
using BioTrack.Media;
using BioTrack.Simulator.Linked;

namespace BioTrack.Cli.Commands.Robots;

internal static class SnapshotCommand
{
    private const int MostZoom = 16;

    public static Command Create()
    {
        var port = new PortOptions();
        Option<string> file = RobotCommand.Out("The PNG file to write.");
        Option<int> zoom = BenchCommand.Count(
            "--zoom", 1, MostZoom, "Enlarge the camera's 96 x 96 pixels this many times.");
        return Help.Command(
                "snapshot",
                "Save what the robot's camera sees.",
                "snapshot --port /dev/ttyUSB1 --out view.png --zoom 6")
            .With([.. port.All, file, zoom], (parsed, terminal) =>
            {
                string path = parsed.GetRequiredValue(file);
                if (!path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
                    throw new InputException($"--out {path}: a snapshot is a PNG; end the name with .png.");
                using RobotClient robot = port.Connect(parsed);
                RgbImage image = CameraFrame.ToImage(Take(robot, terminal), parsed.GetValue(zoom));
                ImageFile.WritePng(path, image);
                terminal.Out.WriteLine($"Wrote {path}, {image.Width} x {image.Height}.");
            });
    }

    public static byte[] Take(RobotClient robot, Terminal terminal)
    {
        Snapshot snapshot = terminal.WithProgress("Snapshot", robot.TakeSnapshot);
        if (!snapshot.IsWhole)
        {
            terminal.Error.WriteLine(
                "The robot is chasing, so the rows come from several frames. Stop it for a whole one.");
        }
        return snapshot.Frame;
    }
}
