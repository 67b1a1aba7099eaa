using BioTrack.Files;
using BioTrack.Media;

namespace BioTrack.Sim.Tests.Offline.Media;

public sealed class FrameSourceTests : IDisposable
{
    private static readonly Lazy<bool> HasFfmpeg = new(StartsFfmpeg);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_folder_reads_in_natural_order_in_any_case_and_without_strays()
    {
        WriteImages(("f1.png", 1), ("F2.PNG", 2), ("f10.png", 10), ("f009.Png", 9), ("preview.png", 99));
        folder.Write("._f1.png", "not a picture");
        folder.Write("notes 3.txt", "not a picture");

        Assert.Equal([1, 2, 9, 10], Levels(folder.Root));
    }

    [Fact]
    public void Frames_are_found_in_an_img_folder()
    {
        WriteImages(("Img/1.png", 1), ("Img/2.png", 2), ("cover.png", 99));

        Assert.Equal([1, 2], Levels(folder.Root));
    }

    [Fact]
    public void A_corrupt_image_is_skipped_and_named_and_the_others_keep_their_numbers()
    {
        WriteImages(("2.png", 2), ("4.png", 4));
        folder.Write("1.jpg", "");
        folder.Write("3.tif", "not a picture");

        using FrameSource source = FrameSource.Open(folder.Root);

        Assert.Equal([null, 2, null, 4], source.Read().Select(frame => (int?)frame.Image?.Pixels[0]));
        Assert.Equal((1, 2), (source.FirstNumber, source.SkippedFrames));
        Assert.Matches(@"skipped 2 .* \(0, 2\).*1\.jpg", Assert.Single(source.Warnings));
    }

    [Fact]
    public void A_folder_of_nothing_but_corrupt_images_is_refused()
    {
        folder.Write("2.png", "not a picture");

        Assert.Matches("no frame can be read.*2.png", Refusal(folder.Root));
    }

    [Fact]
    public void An_image_of_another_size_is_named()
    {
        WriteImages(("1.png", 1));
        ImageFile.WritePng(folder["2.png"], Flat(2, width: 16));

        Assert.Contains("2.png: frame 1 changes size to 16 x 32", Refusal(folder.Root));
    }

    [Fact]
    public void What_holds_no_frames_is_refused()
    {
        Assert.Contains("holds no JPEG", Refusal(folder.Root));
        Assert.Contains("no such file or folder", Refusal(folder["absent"]));
    }

    [Theory]
    [InlineData("-clip: 1.mp4")]
    [InlineData("clip.MKV")]
    public void A_written_video_reads_back_with_its_length_and_rate(string name)
    {
        string path = WriteVideo(name, frames: 12);

        using (FrameSource source = FrameSource.Open(path))
            Assert.Equal((48, 32, 12, 50), (source.Width, source.Height, source.FrameCount, source.FramesPerSecond));
        int[] levels = Levels(path);
        Assert.Equal(12, levels.Length);
        Assert.All(levels, (level, index) => Assert.InRange(level, 10 * index - 4, 10 * index + 4));
    }

    [Fact]
    public void A_video_cut_short_is_named_with_the_frame()
    {
        string path = WriteVideo("clip.mkv", frames: 200);
        byte[] whole = File.ReadAllBytes(path);
        File.WriteAllBytes(path, whole[..(whole.Length * 3 / 4)]);

        Assert.Matches(@"clip.mkv: is damaged or cut short at frame \d+", Refusal(path));
    }

    [Fact]
    public void A_video_that_changes_size_is_named_with_the_frame()
    {
        byte[] Part(string size)
        {
            string part = folder[$"{size}.mjpeg"];
            Ffmpeg.Ask("ffmpeg", part, "-f", "lavfi", "-i", $"testsrc=s={size}", "-frames:v", "3", part);
            return File.ReadAllBytes(part);
        }

        SkipWithoutFfmpeg();
        File.WriteAllBytes(folder["both.mjpeg"], [.. Part("64x48"), .. Part("32x24")]);

        Assert.Contains("frame 3 changes size to 32 x 24", Refusal(folder["both.mjpeg"]));
    }

    [Fact]
    public void Text_is_not_taken_for_video()
    {
        SkipWithoutFfmpeg();

        Assert.Contains("is not a video", Refusal(folder.Write("boxes.txt", new string('7', 9000))));
    }

    [Fact]
    public void A_missing_program_says_what_to_install()
    {
        var error = Assert.Throws<InputException>(() => Ffmpeg.Start("ffmpeg-that-is-absent", "clip.mp4"));

        Assert.Contains("Install ffmpeg", error.Message);
    }

    [Fact]
    public void An_unfinished_video_leaves_the_earlier_file_alone()
    {
        SkipWithoutFfmpeg();
        string path = folder.Write("clip.mp4", "earlier");

        using (var writer = new VideoWriter(path, 48, 32, 50)) writer.Write(Flat(0));

        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Fact]
    public void A_box_is_an_outline_clipped_to_the_picture()
    {
        RgbImage image = Flat(0);

        image.DrawBox(-5, -5, 10, 10, Annotation.Yellow);

        Assert.Equal(9, image.Pixels.Chunk(3).Count(pixel => pixel[0] == 255));
    }

    internal static void SkipWithoutFfmpeg() => Assert.SkipUnless(HasFfmpeg.Value, "Needs ffmpeg on PATH.");

    private static bool StartsFfmpeg()
    {
        try
        {
            return Ffmpeg.Ask("ffmpeg", "", "-version").Length > 0;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static RgbImage Flat(int level, int width = 48)
    {
        var image = new RgbImage(width, 32);
        Array.Fill(image.Pixels, (byte)level);
        return image;
    }

    private static int[] Levels(string path)
    {
        using FrameSource source = FrameSource.Open(path);
        return [.. source.Frames().Select(frame => (int)frame.Pixels[0])];
    }

    private static string Refusal(string path) => Assert.Throws<InputException>(() => Levels(path)).Message;

    private void WriteImages(params (string Name, int Level)[] images)
    {
        foreach ((string name, int level) in images) ImageFile.WritePng(folder[name], Flat(level));
    }

    private string WriteVideo(string name, int frames)
    {
        SkipWithoutFfmpeg();
        using var writer = new VideoWriter(folder[name], 48, 32, 50);
        for (int i = 0; i < frames; i++) writer.Write(Flat(10 * i % 250));
        writer.Finish();
        return folder[name];
    }
}
