using System.Text;
using System.Text.Json;
using BioTrack.Media;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator.World;

public sealed class ScenarioInputTests : IDisposable
{
    private const string Square = "obj_id,frame,x,y\n1,0,0,0\n1,1,1,0\n1,2,1,1\n1,3,0,1\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", "needs the line `version = 1`")]
    [InlineData("version = 2", "line 1: version is newer")]
    [InlineData("version = 1\n[target\n", "line 2: is not valid TOML")]
    [InlineData("version = 1\n[target]\nspeed = 1", "line 3: target.speed is not a known key")]
    [InlineData("version = 1\n[target]\nspeed_mps = 9", "line 3: target.speed_mps is 9; it must be from 0 to 2")]
    [InlineData("version = 1\ntime_limit_s = nan", "time_limit_s is NaN")]
    [InlineData("version = 1\ntime_limit_s = \"30\"", "must be a number")]
    [InlineData("version = 1\nboxes.rows = 1.5", "must be a whole number")]
    [InlineData("version = 1\nboxes.colour = \"red\"", "must be a colour")]
    [InlineData("version = 1\ntarget.behaviour = \"fly\"", "one of roam, pass, hide, tracks")]
    [InlineData("version = 1\ntarget.behaviour = \"tracks\"", "--tracks")]
    [InlineData("version = 1\ntarget.start_distance_m = 9", "no room")]
    [InlineData("version = 1\n[settings]\nhap.coast_ms = -5", "line 3")]
    public void A_bad_scenario_is_refused_with_its_cause(string toml, string cause) =>
        CommandRun.Of("sim", _folder.Write("bad.toml", toml), "--json").AssertRefused("bad.toml", cause);

    [Theory]
    [InlineData("no such scenario", "sim", "oclusion")]
    [InlineData("no such scenario", "scenario", "oclusion")]
    [InlineData("no such controller", "bench", "--controller", "blub")]
    [InlineData("--trials 0", "bench", "--trials", "0")]
    [InlineData("--learn-from 5", "sim", "--learn-from", "5")]
    [InlineData("no.such", "sim", "--set", "no.such=1")]
    public void A_bad_option_is_refused(string cause, params string[] command) =>
        CommandRun.Of([.. command, "--json"]).AssertRefused(cause);

    [Fact]
    public void A_bad_photograph_is_refused()
    {
        static CommandRun Sim(string option, string path) => CommandRun.Of("sim", option, path, "--json");
        Sim("--backgrounds", _folder.Root).AssertRefused("holds no JPEG");
        Sim("--background", _folder["absent.jpg"]).AssertRefused("absent.jpg", "no such file");
        Sim("--background", _folder.Write("text.jpg", "hello")).AssertRefused("text.jpg", "is not a JPEG");
        CommandRun.Of("bench", "--backgrounds", _folder.Root).AssertRefused("text.jpg", "is not a JPEG");

        var noise = new RgbImage(64, 32);
        new Random(1).NextBytes(noise.Pixels);
        ImageFile.WritePng(_folder["whole.png"], noise);
        File.WriteAllBytes(_folder["cut.png"], File.ReadAllBytes(_folder["whole.png"])[..2000]);
        Sim("--background", _folder["cut.png"]).AssertRefused("cut.png", "cut short");
    }

    [Theory]
    [InlineData("obj_id,frame,x\n", "has no column y")]
    [InlineData("obj_id,frame,x,y\n1,0,2,2\n1,1,2,2\n", "no track that moves")]
    [InlineData(Square + "#REF!,4,0,0\n", "line 6: obj_id is '#REF!'")]
    public void Bad_tracks_are_refused(string csv, string cause) =>
        CommandRun.Of("sim", "fly", "--tracks", _folder.Write("paths.csv", csv), "--json")
            .AssertRefused("paths.csv", cause);

    [Fact]
    public void The_target_follows_its_tracks_at_its_own_speed_scaled_to_the_arena()
    {
        var tracks = RecordedTracks.Load(_folder.Write("paths.csv", Square));
        Scenario fly = ScenarioFile.Load("fly") with { Tracks = tracks };
        var world = new BioTrack.Simulator.World.Simulation(fly, 1);
        world.Robot.Pose = default;
        for (int second = 0; second < 10; second++)
        {
            world.Advance(1000);
            Assert.Equal(1.8, Math.Max(Math.Abs(world.Target.Position.X), Math.Abs(world.Target.Position.Y)), 0.001);
            Assert.Equal(0.3, world.Target.Velocity.Length(), 0.001);
        }
    }

    [Fact]
    public void A_printed_scenario_saved_by_Windows_gives_the_same_chase()
    {
        string printed = CommandRun.Of("scenario", "rough").Output;
        File.WriteAllText(_folder["rough.toml"], printed.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        JsonElement copy = CommandRun.Of("sim", _folder["rough.toml"], "--json").Json;
        Assert.Equal(CommandRun.Of("sim", "rough", "--json").Json.GetRawText(), copy.GetRawText());
    }
}
