using System.Diagnostics;
using BioTrack.Files;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Geometry;
using BioTrack.Sim.Tests.Offline.Media;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

/// <summary>`arena track` on videos whose frames are not evenly spaced.</summary>
public sealed class VariableRateTests : IDisposable
{
    private const int Fps = 120, Frames = 2 * Fps;
    private const string Steady = "not(mod(n,4))";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // Each camera keeps those frames of a fast video that its expression selects, with their time stamps.
    [Theory]
    [InlineData("not(mod(n,if(lt(t,1),4,8)))", Steady)]
    [InlineData("not(mod(n,8))", Steady)]
    [InlineData("not(mod(n,4))*not(between(t,0.5,1.2))", Steady, Steady)]
    [InlineData("not(mod(n,if(lt(t,1),4,5)))")]
    [InlineData("not(mod(n,if(lt(t,1),8,4)))")]
    public void Every_row_is_where_the_object_was_at_its_timestamp(params string[] selections)
    {
        FrameSourceTests.SkipWithoutFfmpeg();
        CameraRig rig = SpotFootage.Prepare(folder.Root, selections.Length);
        foreach ((CalibratedCamera camera, string selection) in rig.Cameras.Zip(selections))
            WriteVideo(camera, selection);

        CommandRun run = CommandRun.Of("arena", "track", folder.Root, "--out", folder["out.csv"], "--json");

        Assert.Equal(1, run.Json.GetProperty("objects").GetInt32());
        Assert.Equal(30, run.Json.GetProperty("fps").GetDouble(), tolerance: 0.01);
        Assert.DoesNotContain("ends first", run.Error);
        using var table = CsvTable.Open(folder["out.csv"], "timestamp", "x", "y");
        double lastS = 0;
        while (table.Read())
        {
            Assert.InRange(table.Number("timestamp") - lastS, 0, 0.07);
            Vec3 truth = SpotFootage.At(lastS = table.Number("timestamp"));
            if (lastS > 0.2)
                Assert.InRange(double.Hypot(table.Number("x") - truth.X, table.Number("y") - truth.Y), 0, 0.015);
        }

        Assert.InRange(lastS, 1.9, 2);
    }

    private void WriteVideo(CalibratedCamera camera, string selection)
    {
        string[] arguments =
        [
            "-v", "error", "-f", "rawvideo", "-pix_fmt", "rgb24", "-s", $"{camera.Width}x{camera.Height}",
            "-r", $"{Fps}", "-i", "-", "-vf", $"select='{selection}'", "-vsync", "vfr", "-pix_fmt", "yuv420p",
            folder[$"{camera.Name}.mp4"],
        ];
        using Process ffmpeg =
            Process.Start(new ProcessStartInfo("ffmpeg", arguments) { RedirectStandardInput = true })!;
        for (int frame = 0; frame < Frames; frame++)
            ffmpeg.StandardInput.BaseStream.Write(SpotFootage.Picture(camera, (double)frame / Fps).Pixels);
        ffmpeg.StandardInput.Close();
        ffmpeg.WaitForExit();
    }
}
