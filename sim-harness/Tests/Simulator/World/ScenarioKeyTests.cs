using BioTrack.Files;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator.World;

public class ScenarioKeyTests
{
    private static readonly Scenario Home = ScenarioFile.Load("home");

    [Fact]
    public void A_range_gives_any_value_in_it_and_a_list_each_of_its_entries()
    {
        Scenario scenario = TestScene.Scenario("camera.pitch_deg = [-3, \"1..2\"]\nboxes.rows = \"1..3\"");
        Scenario[] drawn = [.. Enumerable.Range(1, 200).Select(scenario.For)];
        float[] pitches = [.. drawn.Select(each => each.Camera.Optics.PitchDeg).Where(pitch => pitch != -3)];
        Assert.InRange(pitches.Length, 75, 125);
        Assert.InRange(pitches.Min(), 1, 1.1);
        Assert.InRange(pitches.Max(), 1.9, 2);
        Assert.Equal([1, 2, 3], drawn.Select(each => each.Boxes.Rows).Distinct().Order());
    }

    [Fact]
    public void Pinning_one_key_leaves_the_others_as_the_seed_drew_them()
    {
        Scenario pinned = Home.With("Camera.FPS", "5", "--set");
        for (int seed = 1; seed <= 20; seed++)
        {
            (Scenario before, Scenario after) = (Home.For(seed), pinned.For(seed));
            Assert.Equal(before.Camera with { Timing = before.Camera.Timing with { Fps = 5 } }, after.Camera);
            Assert.Equal((before.Room, before.Robot, before.Target), (after.Room, after.Robot, after.Target));
        }
    }

    [Fact]
    public void A_plain_key_outranks_the_one_for_a_kind()
    {
        Scenario cars = Home.With("target.shape", "car", "--set");
        Assert.InRange(cars.For(1).Target.SizeM.Z, 0.04f, 0.05f);
        Assert.Equal(0.1f, cars.With("target.height_m", "0.1", "--set").For(1).Target.SizeM.Z);
    }

    [Theory]
    [InlineData("camera.fps", "fast", "--sweep: camera.fps is \"fast\"; it must be a number")]
    [InlineData("camera.fps", "1..9", "camera.fps is 1; it must be from 2 to 30")]
    [InlineData("camera.auto_exposure", "yes", "must be true or false")]
    [InlineData("camera.fsp", "5", "camera.fsp is not a known key")]
    public void A_bad_override_names_its_option(string key, string value, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Home.With(key, value, "--sweep")).Message);

    [Theory]
    [InlineData("camera.fps = [10, 99]", "line 2: camera.fps is 99")]
    [InlineData("camera = { view_deg = 100, pitch_deg = 15, knock_deg = 10, barrel = 0.3 }", "is too wide")]
    [InlineData("camera.fps = []", "is an empty list")]
    [InlineData("boxes.rows = \"1..2.5\"", "must be a whole number")]
    [InlineData("time_limit_s = \"10..20\"", "must be one number")]
    [InlineData("walls.colour = [\"any\", \"#12\"]", "must be a colour")]
    [InlineData("furniture.bin_colour = \"grey\"", "must be a colour")]
    [InlineData("target.ball.height_m = 5", "target.ball.height_m is 5")]
    public void A_bad_value_is_refused_even_where_the_seed_would_not_draw_it(string toml, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => TestScene.Scenario(toml)).Message);

    [Fact]
    public void Home_draws_every_kind_of_toy_floor_and_wall()
    {
        Scenario[] drawn = [.. Enumerable.Range(1, 200).Select(Home.For)];
        Assert.Equal(4, drawn.DistinctBy(each => each.Target.Shape).Count());
        Assert.Equal(3, drawn.DistinctBy(each => each.Room.Floor.Kind).Count());
        Assert.InRange(drawn.Count(each => each.Room.Walls.Kind == WallKind.Plain), 75, 125);
        Assert.InRange(drawn.Count(each => each.Target.LowerColour == each.Target.UpperColour), 75, 125);
        Assert.InRange(drawn.Count(each => each.Target.SpeedMps == 0), 8, 35);
        Assert.All(drawn, each => Assert.InRange(Math.Abs(each.Camera.Optics.PitchDeg), 1, 4.5));
    }

    [Fact]
    public void The_manual_lists_every_key()
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Join(folder, "BioTrack.Robot.sln"))) folder = Path.GetDirectoryName(folder)!;
        string manual = File.ReadAllText(Path.Join(folder, "docs", "scenarios.md"));
        Assert.All(
            ScenarioFile.KeysOf(ScenarioFile.Load("open")).Where(
                key => !key.StartsWith("habits.later", StringComparison.Ordinal)),
            key => Assert.Contains($"`{key}`", manual));
    }
}
