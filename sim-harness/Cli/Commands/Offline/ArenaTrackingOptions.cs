using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Recordings;
using BioTrack.MotionCapture.Tracking;

namespace BioTrack.Cli.Commands.Offline;

/// <summary>The options that `arena track` and `arena live` have in common.</summary>
internal sealed class ArenaTrackingOptions(string fpsDescription)
{
    private readonly Option<double?> fps = ArenaCommand.Fps(fpsDescription);

    private readonly Option<string[]> calibration = new("--calibration")
    {
        Description = "Use this in place of calibration.xml: flydra's XML, or a ROS or OpenCV YAML for each camera.",
        HelpName = "FILE",
    };

    private readonly Option<double?> cameraHeight = ArenaCommand.CameraHeight(
        "For a YAML without a pose: its camera looks straight down on the origin from this height.");

    private readonly Option<double?> height = RobotCommand.Number(
        "--height", "METRES", -1000, 1000, "Objects stay at this z. [default: 0 with one camera, else free]");

    private readonly Option<double?> threshold = RobotCommand.Number(
        "--threshold", "LEVELS", 1, 254,
        $"The least difference from the background, of 255. [default: {FeatureDetector.DefaultThreshold}]");

    private readonly Option<double?> minArea =
        RobotCommand.Number("--min-area", "PIXELS", 0, 1e9, "Ignore smaller features.");

    private readonly Option<bool> bodyAxis =
        new("--body-axis") { Description = "Add columns axis_x, axis_y and axis_z." };

    public Symbol[] All => [fps, calibration, cameraHeight, height, threshold, minArea, bodyAxis];

    public RecordingOptions ForRecording(ParseResult parsed) => new(
        new CalibrationFiles(parsed.GetValue(calibration) ?? [], parsed.GetValue(cameraHeight)),
        parsed.GetValue(threshold) ?? FeatureDetector.DefaultThreshold,
        parsed.GetValue(fps));

    public TrackerOptions ForTracker(ParseResult parsed) =>
        new(parsed.GetValue(height), parsed.GetValue(minArea) ?? 0, parsed.GetValue(bodyAxis));
}
