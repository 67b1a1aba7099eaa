using BioTrack.Files;
using BioTrack.Media;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Recordings;
using BioTrack.Simulator.World;

namespace BioTrack.MotionCapture.Simulation;

/// <summary>
/// Saves a simulated chase as a lab would have it: videos, pictures of the empty arena, and measured marks.
/// </summary>
internal static class SimulatedFootage
{
    public const string PointsName = "points.csv";

    private const float ClickErrorPixels = 0.3f;
    private const double BoxHeightM = 0.5;

    public static void Write(string folder, Simulator.World.Simulation world, int cameras, Action chase)
    {
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
            throw new InputException($"{folder}: exists already. Name a new folder, so that two chases do not mix.");

        var cameraRig = new SimulatedCameraRig(world, cameras);
        var videos = new List<VideoWriter>();
        try
        {
            foreach (CalibratedCamera camera in cameraRig.Rig.Cameras)
                videos.Add(new VideoWriter(
                    Path.Join(folder, $"{camera.Name}.mp4"), camera.Width, camera.Height,
                    SimulatedCameraRig.FramesPerSecond));
            cameraRig.Capture(chase, pictures =>
            {
                foreach ((VideoWriter video, RgbImage picture) in videos.Zip(pictures)) video.Write(picture);
            });
            videos.ForEach(video => video.Finish());
        }
        finally
        {
            videos.ForEach(video => video.Dispose());
        }

        foreach ((CalibratedCamera camera, RgbImage picture) in cameraRig.Rig.Cameras.Zip(cameraRig.EmptyArena()))
            ImageFile.WritePng(Path.Join(folder, CameraFootage.BackgroundFolder, $"{camera.Name}.png"), picture);
        CalibrationXml.Write(Path.Join(folder, CalibrationXml.FileName), cameraRig.Rig);
        OutputFile.WriteText(Path.Join(folder, PointsName), table => WritePoints(table, cameraRig.Rig, world));
    }

    // A grid of five by five, every other mark of it on a box.
    private static void WritePoints(TextWriter table, CameraRig rig, Simulator.World.Simulation world)
    {
        var random = new SeededRandom(world.Seed, "marks");
        double pitchM = world.Scenario.ArenaSizeM * 0.225;
        Vec3[] marks = [.. Enumerable.Range(0, 25)
            .Select(n => new Vec3((n % 5 - 2) * pitchM, (n / 5 - 2) * pitchM, n % 2 * BoxHeightM))];
        table.WriteLine("camera,x,y,z,u,v,width,height");
        foreach (CalibratedCamera camera in rig.Cameras)
        {
            foreach (Vec3 mark in marks.Where(camera.Sees))
            {
                Pixel seen = camera.ProjectDistorted(mark);
                (double u, double v) =
                    (seen.U + ClickErrorPixels * random.Normal(), seen.V + ClickErrorPixels * random.Normal());
                table.Write($"{camera.Name},{mark.X:0.###},{mark.Y:0.###},{mark.Z:0.###},");
                table.WriteLine($"{u:F1},{v:F1},{camera.Width},{camera.Height}");
            }
        }
    }
}
