using System.Text.Json;
using BioTrack.Media;
using BioTrack.Studies;

namespace BioTrack.Sim.Tests.Offline.Studies;

public sealed class StudyCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_study_lists_its_claims_and_draws_its_figures()
    {
        JsonElement result = CommandRun.Of("study", "fovea", "--out", folder.Root, "--json").Json;

        JsonElement row = result.GetProperty("rows").EnumerateArray()
            .Single(row => row.GetProperty("claim").GetString() == "A fovea beats no fovea");
        Assert.Equal(["claim", "paper", "measured", "holds"], row.EnumerateObject().Select(field => field.Name));
        Assert.True(row.GetProperty("holds").GetBoolean());
        Assert.Equal(4, Directory.GetFiles(folder.Root).Select(ImageFile.Read).Count(image => image.Width > 0));
    }

    [Fact]
    public void Bad_options_are_named()
    {
        CommandRun.Of("study", "retina").AssertRefused("retina", "fovea");
        CommandRun.Of("study", "fovea", "--backgrounds", folder["absent"]).AssertRefused("--backgrounds", "absent");
        CommandRun.Of("study", "fovea", "--out", folder.Write("file", "")).AssertRefused("--out", "not a folder");
    }

    [Fact]
    public void Backgrounds_say_where_they_came_from()
    {
        Backgrounds generated = Backgrounds.Generate(seed: 1);
        ImageFile.WritePng(folder["Wood.PNG"], generated.Images[0]);
        folder.Write("credits.txt", "");

        Backgrounds loaded = Backgrounds.Load(new StudySettings(BackgroundFolder: folder.Root));

        Assert.Contains("generated", generated.Source);
        Assert.Equal($"1 from {folder.Root}", loaded.Source);
        Assert.Equal(generated.Images[0].Pixels, Assert.Single(loaded.Images).Pixels);
    }
}
