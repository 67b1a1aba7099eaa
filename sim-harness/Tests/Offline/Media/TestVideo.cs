using BioTrack.Media;

namespace BioTrack.Sim.Tests.Offline.Media;

/// <summary>Makes videos with ffmpeg.</summary>
internal static class TestVideo
{
    public const int Frames = 24;
    private const int LevelsPerFrame = 10;

    /// <summary>An input of 25 frames/s whose top left corner tells each frame's number by its brightness.</summary>
    public static string Numbered => $"-f lavfi -i color=s=64x48:d={Frames / 25.0},format=gray," +
        $"geq=if(lt(Y\\,16)\\,{LevelsPerFrame}*N\\,mod(X*Y\\,256))";

    public static int? NumberIn(RgbImage? image) => (image?.Pixels[0] + LevelsPerFrame / 2) / LevelsPerFrame;

    /// <param name="options">Separated by spaces.</param>
    public static string Make(string path, string options, string? input = null)
    {
        FrameSourceTests.SkipWithoutFfmpeg();
        string[] source = input is null ? [] : ["-i", input];
        Ffmpeg.Ask("ffmpeg", path, [.. source, .. options.Split(' '), "-y", path]);
        Assert.True(File.Exists(path), $"ffmpeg refused: {options}");
        return path;
    }
}
