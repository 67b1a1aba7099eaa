using System.CommandLine;
using BioTrack.Core.Common;
using BioTrack.Files;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Settings;
using BioTrack.Media;
using BioTrack.Simulator.Linked;

namespace BioTrack.Cli.Commands.Robots;

internal static class TeachCommand
{
    private const string Target = "target", Obstacle = "obstacle";

    public static Command Create()
    {
        var port = new PortOptions(required: false);
        Argument<string> subject = new Argument<string>("subject") { Description = "Whose colours the region shows." }
            .AcceptOnlyFromAmong(Target, Obstacle);
        var region = new Option<string>("--region")
        {
            Description = "A rectangle inside the thing's outline, in the picture's pixels from its top left.",
            HelpName = "X,Y,W,H",
            Required = true,
        };
        var picture = new Option<string>("--snapshot")
        {
            Description = "A picture from `biotrack snapshot`, at any zoom. [default: a new one, 96 x 96]",
            HelpName = "FILE",
        };
        var colours = new Option<int?>("--colours")
        {
            Description = "How many the target has. [default: as the region shows]",
        };
        colours.AcceptOnlyFromAmong("1", "2");
        Option<bool> save = RobotCommand.Save();

        Command command = Help.Command(
            "teach",
            "Teach the target's or the obstacles' colours from a region of a snapshot. "
            + "Without --port it only prints them.",
            "teach target --snapshot view.png --region 240,250,90,70 --port /dev/ttyUSB0 --save");
        return command.With([subject, region, picture, colours, .. port.All, save], (parsed, terminal) =>
        {
            bool isTarget = parsed.GetValue(subject) == Target;
            string? path = parsed.GetValue(picture);
            if (!port.IsGiven(parsed) && (path is null || parsed.GetValue(save)))
                throw new InputException(
                    path is null ? "teach needs --port, --snapshot or both." : "--save needs --port.");
            if (!isTarget && parsed.GetValue(colours) == 2)
                throw new InputException("--colours 2: obstacles have one colour.");

            RgbImage? image = path is null ? null : ReadSnapshot(path);
            Region place = ParseRegion(parsed.GetRequiredValue(region), image?.Width ?? FrameFormat.Width);
            using RobotClient? robot = port.IsGiven(parsed) ? port.Connect(parsed) : null;
            byte[] frame = image is null ? SnapshotCommand.Take(robot!, terminal) : CameraFrame.From(image);
            ColourCalibration lesson = isTarget
                ? ColourCalibration.OfTarget(frame, place, parsed.GetValue(colours))
                : ColourCalibration.OfObstacle(frame, place);

            foreach (string warning in lesson.Warnings) terminal.Error.WriteLine($"Warning: {warning}");
            if (robot is not null) SettingsCommand.Change(robot, lesson.Changes, parsed.GetValue(save), terminal.Out);
            else foreach ((int setting, int value) in lesson.Changes) terminal.Out.WriteLine(
                $"{SettingText.All[setting].Name} = {value}");
        });
    }

    private static RgbImage ReadSnapshot(string path)
    {
        RgbImage image = ImageFile.Read(path);
        return image.Width == image.Height && image.Width % FrameFormat.Width == 0
            ? image
            : throw new InputException(
                $"{path}: is {image.Width} x {image.Height}, so it is not from `biotrack snapshot`. "
                + "Colours must come from the robot's own camera.");
    }

    /// <summary>From the pixels of a picture this many a side, to the camera's.</summary>
    private static Region ParseRegion(string text, int side)
    {
        int[] numbers = [.. text.Split(',').Select(part => int.TryParse(part, out int number) ? number : -1)];
        if (numbers is not [>= 0 and int x, >= 0 and int y, > 0 and int width, > 0 and int height])
            throw new InputException($"--region {text}: write it as X,Y,W,H in whole pixels, such as 40,42,16,12.");
        if (width > side - x || height > side - y)
            throw new InputException($"--region {text}: reaches beyond the picture of {side} x {side} pixels.");
        int zoom = side / FrameFormat.Width;
        return new Region(x / zoom, y / zoom, width / zoom, height / zoom);
    }
}
