using System.CommandLine;
using BioTrack.Files;
using BioTrack.HostLink.Settings;

namespace BioTrack.Cli.Commands.Robots;

/// <summary>The options that say where the target stood for a snapshot, from which the camera is calibrated.</summary>
internal sealed class PlacementOptions
{
    private readonly Option<string> _outline = new("--outline")
    {
        Description = "The box round all of the target, which stands side on. It needs the next three options.",
        HelpName = "X,Y,W,H",
    };

    private readonly Option<int?> _distance = Number("--distance-mm", "From the lens to the target's near side.");
    private readonly Option<int?> _height = Number("--height-mm", "The target's height.");
    private readonly Option<int?> _view = Number("--view-deg", "The lens's horizontal field of view.");
    private readonly Option<int?> _cameraHeight = Number(
        "--camera-height-mm", $"From the floor to the lens. [default: {TargetPlacement.UsualCameraHeightMm}]");

    private readonly Option<int?> _cameraAhead = Number(
        "--camera-ahead-mm", $"From the axle forward to the lens. [default: {TargetPlacement.UsualCameraAheadMm}]");

    public Option[] All => [_outline, _distance, _height, _view, _cameraHeight, _cameraAhead];

    /// <summary>Null if none of the options is given.</summary>
    /// <param name="side">The snapshot's width and height in its own pixels.</param>
    public TargetPlacement? Read(ParseResult parsed, int side)
    {
        if (All.FirstOrDefault(option => parsed.GetResult(option) is not null) is not { } given) return null;
        Option[] needed = [_outline, _distance, _height, _view];
        string[] missing = [.. needed.Where(option => parsed.GetResult(option) is null).Select(option => option.Name)];
        if (missing.Length > 0) throw new InputException($"{given.Name} also needs {string.Join(", ", missing)}.");
        return new TargetPlacement(
            RegionText.Parse(_outline.Name, parsed.GetRequiredValue(_outline), side),
            parsed.GetValue(_distance)!.Value,
            parsed.GetValue(_height)!.Value,
            parsed.GetValue(_view)!.Value,
            parsed.GetValue(_cameraHeight) ?? TargetPlacement.UsualCameraHeightMm)
        { CameraAheadMm = parsed.GetValue(_cameraAhead) ?? TargetPlacement.UsualCameraAheadMm };
    }

    private static Option<int?> Number(string name, string description) =>
        new(name) { Description = description, HelpName = "N" };
}
