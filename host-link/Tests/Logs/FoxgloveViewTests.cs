using System.Numerics;
using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Foxglove;
using SkiaSharp;

namespace BioTrack.HostLink.Tests.Logs;

public sealed class FoxgloveViewTests
{
    private readonly FoxgloveView _view = new();

    [Fact]
    public void The_motion_image_has_each_response_at_its_pixel_of_the_frame()
    {
        byte[] rows = new byte[2 * FrameFormat.Width * sizeof(ushort)];
        rows[((FrameFormat.Width + 30) * sizeof(ushort)) + 1] = byte.MaxValue;

        using var image = SKBitmap.Decode(Message<CompressedImage>(new MotionEntry(Top: 40, rows)).Data);

        Assert.Equal(SKColors.White, image.GetPixel(30, 41));
        Assert.Equal((FrameFormat.Width * FrameFormat.Height) - 1, image.Pixels.Count(pixel => pixel.Red == 0));
    }

    [Fact]
    public void The_mount_and_the_calibration_put_a_far_point_where_the_settings_say()
    {
        var settings = new SettingsEntry(
            new Dictionary<string, int> { ["camera.view_deg"] = 90, ["camera.horizon_row"] = 40 });
        object[] messages = [.. _view.MessagesFor(settings).Select(pair => pair.Message)];
        (double x, double y, double z, double w) = messages.OfType<FrameTransforms>().Single().Transforms[0].Rotation;
        double[] k = messages.OfType<CameraCalibrationMessage>().Single().Intrinsics;

        // 45° to the left, and a tenth as high as it is far ahead.
        var seen = Vector3.Transform(
            new Vector3(10, 10, 1), Quaternion.Inverse(new((float)x, (float)y, (float)z, (float)w)));

        Assert.Equal(0, (k[0] * seen.X / seen.Z) + k[2], 0.01);
        Assert.Equal(40 - 4.8, (k[4] * seen.Y / seen.Z) + k[5], 0.01);
    }

    [Fact]
    public void The_believed_pose_counts_from_where_the_robot_truly_was_when_armed()
    {
        _view.MessagesFor(new TruthEntry(new(1, 2, HeadingDeg: 90), new(0, 0, 0)));

        PoseInFrame pose = Message<PoseInFrame>(
            Tick((Field.Orders, Orders.Armed), (Field.X, TickJson.Fields[Field.X].Divisor)));

        Assert.Equal(FoxglovePose.Of(new Placement(1, 3, 90)), pose.Pose);
    }

    [Fact]
    public void Marks_are_made_only_for_a_tick_whose_frame_is_logged()
    {
        TickEntry tick =
            Tick((Field.FoveaLeft, 10), (Field.FoveaTop, 20), (Field.FoveaWidth, 5), (Field.FoveaHeight, 6));
        _view.MessagesFor(new FrameEntry([]));

        PointsAnnotation fovea = Assert.Single(Message<ImageAnnotations>(tick).Points);

        Assert.Equal([new(10, 20), new(15, 20), new(15, 26), new(10, 26)], fovea.Points);
        Assert.Empty(_view.MessagesFor(tick with { TimeNs = 1 }));
    }

    [Fact]
    public void The_estimate_is_taken_away_once_when_the_target_is_lost()
    {
        _view.MessagesFor(Tick());

        Assert.Single(Message<SceneUpdate>(Tick((Field.HasTarget, 1), (Field.Range, 1000))).Entities);
        Assert.Single(Message<SceneUpdate>(Tick()).Deletions);
        Assert.Empty(_view.MessagesFor(Tick()));
    }

    private static TickEntry Tick(params (int Field, int Value)[] fields)
    {
        int[] values = new int[Field.Count];
        foreach ((int field, int value) in fields) values[field] = value;
        return new TickEntry(0, values);
    }

    private T Message<T>(LogEntry entry) => _view.MessagesFor(entry).Select(pair => pair.Message).OfType<T>().Single();
}
