using BioTrack.Files;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>The calibrations that a user named: flydra's XML, or a ROS or OpenCV YAML for each camera.</summary>
/// <param name="CameraHeightM">For one YAML without a pose: its camera looks straight down from here.</param>
internal sealed record CalibrationFiles(string[] Paths, double? CameraHeightM = null)
{
    /// <summary>Null if no file is named.</summary>
    public CameraRig? Read()
    {
        if (CameraHeightM is not null && !(Paths is [string only] && CameraYaml.HasYamlEnding(only)))
            throw new InputException("--camera-height: places one camera whose --calibration is a YAML file.");
        CameraRig[] rigs = [.. Paths.Select(ReadOne)];
        return rigs.Length < 2 ? rigs.FirstOrDefault() : new CameraRig(
            string.Join(" and ", Paths), [.. rigs.SelectMany(rig => rig.Cameras)], rigs[0].MinEccentricity);
    }

    private CameraRig ReadOne(string path)
    {
        if (CircleCalibration.HasTomlEnding(path))
            throw new InputException($"{path}: a circle in TOML calibrates only a flytrax CSV that has its header.");
        return CameraYaml.HasYamlEnding(path)
            ? new CameraRig(path, [CameraYaml.Read(path).ToCamera(CameraHeightM)])
            : CalibrationXml.Read(path);
    }
}
