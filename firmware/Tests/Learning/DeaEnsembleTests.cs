using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Core.Settings;

namespace BioTrack.Firmware.Tests.Learning;

public class DeaEnsembleTests
{
    /// <summary>Two matrices: (25, 50, last seen, 1.0) with vote 1.2, and (80, 7, search, 0.65) with vote 4.</summary>
    private static readonly byte[] VersionOne =
        Convert.FromHexString("0102" + "B0040C000100" + "193201E803" + "A00F01000100" + "5007038A02");

    private readonly RobotSettings _settings = new();
    private readonly DeaEnsemble _dea;

    public DeaEnsembleTests() => _dea = new DeaEnsemble(_settings);

    [Fact]
    public void It_takes_more_than_one_loss_to_leave_the_default_policy_and_only_for_losses_like_them()
    {
        Meet(Policy.Predicted, lateness: 0.5f);
        Assert.Equal(Policy.LastSeen, _dea.Decide(70, 60, 50));

        Meet(Policy.Predicted, lateness: 0.5f);
        Assert.Equal(Policy.Predicted, _dea.Decide(70, 60, 50));
        Assert.Equal(Policy.LastSeen, _dea.Decide(-5, 60, 50));
        Assert.Equal(Policy.LastSeen, _dea.Decide(70, 300, 50));
        Assert.Equal(Policy.LastSeen, _dea.Decide(70, 60, 0));
    }

    [Theory]
    [InlineData(1, 0, 2000)] // β
    [InlineData(1, 1, 1000)]
    [InlineData(2, 0, 1500)]
    [InlineData(2, 1, 3000)] // δ
    [InlineData(3, 1, 400)] // ε
    public void A_new_advisor_is_weighed_by_the_settings_and_the_time_taken(int right, float lateness, int weight)
    {
        _settings.TrySet(Setting.DeaBetaPercent, 200);
        _settings.TrySet(Setting.DeaDeltaPercent, 300);
        _settings.TrySet(Setting.DeaEpsilonPercent, 40);

        Meet((Policy)right, lateness);

        Assert.Equal([70, 60, (byte)right, (byte)weight, (byte)(weight >> 8), 50], Export(_dea)[8..]);
    }

    [Theory]
    [InlineData(1, 1500, 1800, 2000)]
    [InlineData(4, 500, 600, 2000)]
    [InlineData(3, 1000, 1200, 4000)] // A target that was not found judges nobody.
    public void Alpha_and_psi_move_each_matrix_and_its_nearest_advisor(int right, int weight, int vote, int otherVote)
    {
        _settings.TrySet(Setting.DeaAlphaPercent, 150);
        _settings.TrySet(Setting.DeaPsiPercent, 50);
        _dea.Import(VersionOne, 0, VersionOne.Length);

        Meet((Policy)right, lateness: 0);

        Assert.Equal(weight, AdvisorFormat.ReadWord(_dea.Matrices[0].Table, AdvisorMatrix.WeightAt));
        Assert.Equal([vote, otherVote], _dea.Matrices[..2].Select(matrix => matrix.Vote));
    }

    [Fact]
    public void The_window_says_how_many_losses_fill_a_matrix()
    {
        _settings.TrySet(Setting.WtmWindow, 3);

        for (int loss = 0; loss < 7; loss++) Meet(Policy.Wait, lateness: 0);

        Assert.Equal([3, 3, 1], _dea.Matrices[.._dea.Count].Select(matrix => matrix.Rows));
    }

    [Fact]
    public void Version_one_is_read_whole_with_its_targets_taken_to_cross()
    {
        Assert.True(_dea.Import(VersionOne, 0, VersionOne.Length));

        Assert.Equal(
            "0202" + "B0040C000100" + "193201E80332" + "A00F01000100" + "5007038A0232",
            Convert.ToHexString(Export(_dea)));
        Assert.Equal(Policy.Search, _dea.Decide(80, 7, DeaEnsemble.Crossing));
    }

    [Fact]
    public void Only_a_judged_decision_changes_the_revision()
    {
        int revision = _dea.Revision;
        _dea.Decide(20, 30, 40);
        _dea.Abandon();
        _dea.Learn(Policy.Wait, lateness: 0);
        Assert.Equal(revision, _dea.Revision);

        Meet(Policy.Wait, lateness: 0);
        Assert.NotEqual(revision, _dea.Revision);
    }

    [Fact]
    public void It_relearns_each_time_the_world_changes_without_allocating()
    {
        var random = new Random(1);
        Func<int, Policy>[] worlds =
        [
            speed => speed < 50 ? Policy.Predicted : Policy.LastSeen,
            _ => Policy.Wait,
            speed => speed < 30 ? Policy.LastSeen : Policy.Predicted,
        ];
        foreach (var world in worlds)
        {
            Chase(_dea, world, 50, random);
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            int right = Chase(_dea, world, 200, random);

            Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
            Assert.InRange(right, 140, 200);
        }
    }

    [Fact]
    public void An_imported_ensemble_carries_on_exactly_as_the_original()
    {
        Chase(_dea, BySpeed, 77, new Random(2));
        var copy = new DeaEnsemble(_settings);
        byte[] export = Export(_dea);

        Assert.True(copy.Import([0, .. export, 0], 1, export.Length));
        Chase(_dea, _ => Policy.LastSeen, 30, new Random(3));
        Chase(copy, _ => Policy.LastSeen, 30, new Random(3));

        Assert.Equal(Export(_dea), Export(copy));
    }

    [Fact]
    public void Clearing_returns_to_the_start()
    {
        byte[] fresh = Export(_dea);
        Chase(_dea, _ => Policy.Search, 60, new Random(4));

        _dea.Clear();

        Assert.Equal(fresh, Export(_dea));
    }

    [Fact]
    public void A_damaged_export_is_refused_without_harm_or_else_is_safe_to_use()
    {
        var random = new Random(5);
        int refused = 0;
        for (int trial = 0; trial < 5000; trial++)
        {
            byte[] before = Export(_dea), damaged = [.. before];
            damaged[random.Next(damaged.Length)] = (byte)random.Next(256);
            int length = trial % 4 == 0 ? random.Next(damaged.Length + 9) : damaged.Length;
            if (!_dea.Import(damaged, 0, length))
            {
                refused++;
                Assert.Equal(before, Export(_dea));
            }

            Chase(_dea, BySpeed, 1, random);
        }

        Assert.InRange(refused, 2000, 4500);
    }

    [Fact]
    public void Weights_neither_reach_zero_nor_wrap()
    {
        Assert.Equal(Weight.Least, Weight.Scale(Weight.Least, 0));
        Assert.Equal(Weight.Most, Weight.Scale(Weight.Most, 1.2f));
    }

    private static Policy BySpeed(int speed) => (Policy)(1 + (speed / 25));

    /// <summary>Returns how many decisions were right.</summary>
    private static int Chase(DeaEnsemble dea, Func<int, Policy> best, int losses, Random random)
    {
        int right = 0;
        for (int loss = 0; loss < losses; loss++)
        {
            int speed = random.Next(100);
            if (dea.Decide(speed, random.Next(50, 100), random.Next(100)) == best(speed)) right++;
            dea.Learn(best(speed), random.NextSingle());
        }

        return right;
    }

    private static byte[] Export(DeaEnsemble dea)
    {
        byte[] bytes = new byte[AdvisorFormat.MaxBytes];
        return bytes[..dea.Export(bytes, 0)];
    }

    private void Meet(Policy right, float lateness)
    {
        _dea.Decide(70, 60, 50);
        _dea.Learn(right, lateness);
    }
}
