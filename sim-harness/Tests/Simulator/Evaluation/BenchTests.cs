using System.Text.Json;
using BioTrack.Core.Common;
using BioTrack.Media;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Evaluation;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator.Evaluation;

public sealed class BenchTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Results_do_not_depend_on_the_cores_and_have_their_keys_and_files()
    {
        string[] bench =
        [
            "bench", "--scenario", "occlusion", "--controller", "biotrack", "--controller", "no-hap",
            "--trials", "4", "--chain", "2", "--json",
        ];
        JsonElement report = CommandRun.Of([.. bench, "--jobs", "1", "--out", _folder.Root]).Json;
        Assert.Equal(report.GetRawText(), CommandRun.Of([.. bench, "--jobs", "3"]).Json.GetRawText());
        Assert.Superset(
            new HashSet<string>
            {
                "scenario", "controller", "trials", "capture_rate", "median_time_s", "collision_rate",
                "median_hidden_s",
            },
            report.GetProperty("rows")[0].EnumerateObject().Select(key => key.Name).ToHashSet());
        Assert.Equal("no-hap", report.GetProperty("parts")[0].GetProperty("controller").GetString());
        Assert.Equal(4, report.GetProperty("suite").GetProperty("trials").GetInt32());
        Assert.All(
            ["capture.png", "learning.png"],
            chart => Assert.True(ImageFile.Read(_folder[chart]).Pixels.Distinct().Count() > 10));
    }

    [Fact]
    public void Sim_gives_the_result_of_the_same_trial_in_bench()
    {
        var plan = new BenchPlan([ScenarioFile.Load("decoys")], ["biotrack"], 1, 4);
        ChaseResult trial = plan.Run(1, cancel: TestContext.Current.CancellationToken)[^1].Result;
        JsonElement sim = CommandRun.Of("sim", "decoys", "--seed", "4", "--learn-from", "1", "--json").Json;
        Assert.Equal(
            [trial.TimeS, trial.HiddenS, trial.Collisions, trial.Ticks + (trial.Captured ? 5 : 0)],
            ((string[])["time_s", "hidden_s", "collisions", "ticks"]).Select(key => sim.GetProperty(key).GetDouble()));
    }

    [Fact]
    public void A_failure_comes_with_its_command_and_a_copy_keeps_apart_from_its_original()
    {
        string copy = _folder.Write("open.toml", "version = 1\ntime_limit_s = 1");
        JsonElement report = CommandRun.Of(
            "bench", "--scenario", "open", "--scenario", copy, "--controller", "oracle",
            "--trials", "1", "--seed", "9", "--json").Json;
        var rows = report.GetProperty("rows").EnumerateArray();
        Assert.Equal(["open", copy], rows.Select(row => row.GetProperty("scenario").GetString()));
        JsonElement failure = Assert.Single(report.GetProperty("failures").EnumerateArray());
        Assert.EndsWith("--seed 9 --controller oracle", failure.GetProperty("command").GetString());
    }

    [Fact]
    public void Where_habits_change_the_chain_is_centred_on_that_and_a_trial_repeats_at_its_place()
    {
        JsonElement report = CommandRun.Of(
            "bench", "--scenario", "habits", "--controller", "no-dea", "--trials", "8", "--json",
            "--set", "target.habit_changes_after=2", "--set", "time_limit_s=1").Json;

        Assert.Equal(4, report.GetProperty("rows")[0].GetProperty("chain").GetInt32());
        Assert.Equal(
            [(1, false), (2, false), (3, true), (4, true)],
            report.GetProperty("learning").EnumerateArray().Select(point =>
                (point.GetProperty("from_trial").GetInt32(), point.GetProperty("habit_changed").GetBoolean())));
        Assert.Contains(
            "--seed 8 --controller no-dea --learn-from 5",
            report.GetProperty("failures")[7].GetProperty("command").GetString());
    }

    [Fact]
    public void DEA_is_placed_between_the_best_fixed_policy_and_hindsight()
    {
        IEnumerable<Trial> Losses(string controller, double extraS) =>
            Trials("habits", controller, 10, 20, 25).Select(trial => trial with
            {
                Tracking = new() { Losses = [new(0, trial.Result.TimeS + extraS, true, Policy.Wait)] },
            });
        Trial[] trials =
        [
            .. Losses("hindsight", 0), .. Losses("biotrack", 1), .. Losses("fixed-last-seen", 6),
            .. Losses("fixed-predicted", 4), .. Losses("fixed-search", 9),
        ];

        PolicyComparison some = Assert.Single(PolicyComparison.From(trials));
        Assert.Equal(("fixed-predicted", 3, 4), (some.BestFixed, some.GainS!.Value, some.GapS!.Value));
        Assert.Equal((0.75, null), (some.GapRecovered!.Value, some.BeatsEveryFixed));
        Assert.True(PolicyComparison.From([.. trials, .. Losses("fixed-wait", 2)])[0].BeatsEveryFixed);
        Assert.False(PolicyComparison.From([.. trials, .. Losses("fixed-wait", 1)])[0].BeatsEveryFixed);
    }

    [Fact]
    public void Progress_counts_every_trial()
    {
        List<double> fractions = [];
        new BenchPlan([ScenarioFile.Load("open")], ["oracle"], 1, 4)
            .Run(1, fractions.Add, TestContext.Current.CancellationToken);
        Assert.Equal([0.25, 0.5, 0.75, 1], fractions);
    }

    [Fact]
    public void A_part_is_judged_seed_by_seed()
    {
        // The seeds differ far more than the controllers, so only pairing shows the second that is saved.
        AblationEffect[] parts = AblationEffect.From(
            [
                .. Trials("open", "biotrack", 5, 15, 25),
                .. Trials("open", "no-hap", 6, 16, 26),
                .. Trials("open", "no-dea", 30, 15, 5),
            ]);
        Assert.Equal((1, 1, true, false), (parts[0].TimeGainS, parts[0].TimeGainLowS, parts[0].Helps, parts[0].Harms));
        Assert.Equal((0.3333, false, false), (parts[1].CaptureGain, parts[1].Helps, parts[1].Harms));
    }

    [Fact]
    public void The_suite_is_set_against_its_best_baseline_and_the_oracle()
    {
        SuiteFigures suite = SuiteFigures.From(
        [
            .. Trials("open", "biotrack", 8, 8), .. Trials("drab", "biotrack", 12, 30),
            .. Trials("hide", "biotrack", 29, 29),
            .. Trials("open", "blob", 30, 30), .. Trials("drab", "blob", 30, 30), .. Trials("hide", "blob", 30, 9),
            .. Trials("open", "ms", 9, 30), .. Trials("drab", "ms", 30, 30), .. Trials("hide", "ms", 9, 30),
            .. Trials("open", "oracle", 4, 4), .. Trials("drab", "oracle", 6, 8), .. Trials("hide", "oracle", 1, 1),
            .. Trials("fly", "biotrack", 30, 30),
        ])!;
        Assert.Equal((6, 0.8333, 0.5), (suite.Trials, suite.CaptureRate, suite.LowestCaptureRate));
        Assert.Equal(new BaselineComparison(1, "ms", 4, 0.25), suite.AgainstRivals);
        Assert.Equal(new BaselineComparison(0, "ms", 2, 0), suite.AgainstRivalsKnownColours);
        Assert.Equal((2, 3), (suite.TimeAgainstOracle, suite.WorstTimeAgainstOracle));
    }

    /// <summary>A time of 30 s is a failure.</summary>
    private static IEnumerable<Trial> Trials(string name, string controller, params double[] timesS) =>
        timesS.Select((timeS, seed) => new Trial(
            Conditions[name], controller, 0,
            new ChaseResult(name, seed, timeS < 30, timeS, 0, 0, "", 0, [], null, [])));

    private static Dictionary<string, Condition> Conditions { get; } =
        ScenarioFile.BuiltIn.ToDictionary(name => name, name => new Condition(ScenarioFile.Load(name)));
}
