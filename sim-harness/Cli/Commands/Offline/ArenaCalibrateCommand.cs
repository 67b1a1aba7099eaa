using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.MotionCapture.Calibration;

namespace BioTrack.Cli.Commands.Offline;

internal static class ArenaCalibrateCommand
{
    public static Command Create()
    {
        var points = new Argument<string>("points")
        {
            Description = "CSV with columns camera, x, y, z (metres) and u, v (pixels). Each camera needs four marks " +
                "on the floor, or six in space.",
        };
        var size = new Option<string>("--size")
        {
            Description = "The size of the images, unless the CSV has columns width and height.",
            HelpName = "WIDTHxHEIGHT",
        };
        var lenses = new Option<string[]>("--lens")
        {
            Description = "A ROS or OpenCV camera YAML, so that only the pose is fitted. Repeat it for each camera.",
            HelpName = "[NAME=]FILE",
        };
        Option<double?> height =
            ArenaCommand.CameraHeight(
                "The z of the lens, which marks on the floor do not tell if it looks straight down.");
        Option<string> output = RobotCommand.Out("The calibration to write, in flydra's XML.");
        Option<double?> maxError = RobotCommand.Number(
            "--max-error", "PIXELS", 0, 1000,
            $"Refuse a fit with a greater RMS error. [default: {CameraFit.DefaultMaxRmsError}]");
        Option<bool> json = CommonOptions.Json();

        Command command = Help.Command(
            "calibrate",
            "Find each camera's pose and lens from points measured in the arena.",
            "arena calibrate points.csv --size 1280x720 --out footage/calibration.xml");
        return command.With([points, size, lenses, height, output, maxError, json], (parsed, terminal) =>
        {
            (string path, string outPath) = (parsed.GetRequiredValue(points), parsed.GetRequiredValue(output));
            ArenaCommand.RequireFreeOutput(outPath, parsed.GetValue(json));
            var known = new LensFiles(parsed.GetValue(lenses) ?? []);
            ArenaCommand.RequireNoInput(outPath, [path, .. known.Paths]);
            (int, int)? givenSize = ParseSize(parsed.GetValue(size));
            IReadOnlyList<MeasuredPoints> cameras = MeasuredPoints.Read(path, name => givenSize ?? known.SizeOf(name));
            double limit = parsed.GetValue(maxError) ?? CameraFit.DefaultMaxRmsError;
            CameraFit[] fits = [.. cameras.Zip(known.LensesOf(cameras), (measured, lens) =>
                CameraFit.Of(measured, new KnownCamera(lens, parsed.GetValue(height)), limit))];
            CalibrationXml.Write(outPath, new CameraRig(path, [.. fits.Select(fit => fit.Camera)]));
            ArenaCommand.Warn(terminal, fits.SelectMany(fit => fit.Warnings()));
            if (outPath != OutputFile.StandardOutput) Print(terminal, fits, outPath, parsed.GetValue(json));
        });
    }

    private static (int, int)? ParseSize(string? text)
    {
        if (text is null) return null;
        int[] sides = [.. text.Split('x', 'X', '×').Select(side => int.TryParse(side, out int value) ? value : 0)];
        return sides is [> 0 and <= CalibrationXml.MaxImageSide, > 0 and <= CalibrationXml.MaxImageSide]
            ? (sides[0], sides[1])
            : throw new InputException($"--size: '{text}' is not a width and a height, such as 1280x720.");
    }

    private static void Print(Terminal terminal, CameraFit[] fits, string path, bool json)
    {
        if (json)
        {
            terminal.Json(new
            {
                Cameras = fits.Select(fit => new
                {
                    Camera = fit.Camera.Name,
                    fit.Points,
                    DltRmsPx = fit.DltRmsError,
                    RmsPx = fit.RmsError,
                    WorstPx = fit.WorstError,
                    fit.WorstLine,
                    PositionM = (double[])[fit.Camera.Centre.X, fit.Camera.Centre.Y, fit.Camera.Centre.Z],
                    fit.Camera.Lens.K1,
                    fit.Camera.Lens.K2,
                    HeightAssumed = fit.IsHeightAssumed,
                }),
            });
            return;
        }

        terminal.Table(
            ["camera", "points", "DLT error", "refined", "worst", "position (m)", "k1", "k2"],
            fits.Select(fit => (string[])
            [
                fit.Camera.Name, $"{fit.Points}", $"{fit.DltRmsError:F2} px", $"{fit.RmsError:F2} px",
                $"{fit.WorstError:F2} px, line {fit.WorstLine}",
                $"{fit.Camera.Centre.X:F2}, {fit.Camera.Centre.Y:F2}, {fit.Camera.Centre.Z:F2}",
                $"{fit.Camera.Lens.K1:F3}", $"{fit.Camera.Lens.K2:F3}",
            ]));
        terminal.Out.WriteLine($"Wrote {path}.");
    }
}
