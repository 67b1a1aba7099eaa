using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

/// <summary>Saves detections as Braid does.</summary>
internal static class BraidFolder
{
    public const string Header = "camn,frame,timestamp,x,y,area";

    public static string Write(string folder, CameraRig rig, IEnumerable<FeatureFrame> frames)
    {
        Directory.CreateDirectory(folder);
        CalibrationXml.Write($"{folder}/calibration.xml", rig);
        File.WriteAllLines(
            $"{folder}/cam_info.csv",
            ["camn,cam_id", .. rig.Cameras.Select((camera, camn) => $"{camn},{camera.Name}")]);
        File.WriteAllLines($"{folder}/data2d_distorted.csv", [Header, .. frames.SelectMany(Rows)]);
        return folder;
    }

    private static IEnumerable<string> Rows(FeatureFrame frame) =>
        from camera in frame.ByCamera.Index()
        from cells in camera.Item.Select(each => $"{each.Centre.U:F3},{each.Centre.V:F3},9")
            .DefaultIfEmpty("NaN,NaN,NaN")
        select $"{camera.Index},{frame.Number},{1000 + frame.Number / 100.0:F2},{cells}";
}
