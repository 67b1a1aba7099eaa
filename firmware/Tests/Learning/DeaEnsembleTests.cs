using BioTrack.Core.Common;
using BioTrack.Core.Learning;

namespace BioTrack.Firmware.Tests.Learning;

public class DeaEnsembleTests
{
    /// <summary>Two matrices: (25, 50, last seen, 1.0) with vote 1.2, and (80, 7, search, 0.65) with vote 2.</summary>
    private static readonly byte[] VersionOne =
        Convert.FromHexString("0102" + "B0040C000100" + "193201E803" + "D00701000100" + "5007038A02");

    private readonly DeaEnsemble _dea = new(new LearningOptions());

    [Theory]
    [InlineData(-5, 60, 1)]
    [InlineData(49, 60, 1)]
    [InlineData(50, 60, 2)]
    [InlineData(300, 60, 2)]
    [InlineData(60, 25, 3)]
    public void A_new_ensemble_follows_its_prior(int speed, int resemblance, int policy) =>
        Assert.Equal((Policy)policy, _dea.Decide(speed, resemblance));

    [Fact]
    public void A_first_failure_is_not_repeated()
    {
        _dea.Decide(20, 30);
        _dea.Learn(regained: false);

        Assert.Equal(Policy.Predicted, _dea.Decide(20, 30));
    }

    [Fact]
    public void The_heavier_vote_wins_and_success_moves_both_votes()
    {
        _dea.Import(VersionOne, 0, VersionOne.Length);

        Assert.Equal(Policy.Search, _dea.Decide(25, 50));
        _dea.Learn(regained: true);

        Assert.Equal([960, 2400], _dea.Matrices[..2].Select(matrix => matrix.Vote));
    }

    [Fact]
    public void Version_one_is_read_whole_with_its_targets_taken_to_cross()
    {
        Assert.True(_dea.Import(VersionOne, 0, VersionOne.Length));

        Assert.Equal(
            "0202" + "B0040C000100" + "193201E80332" + "D00701000100" + "5007038A0232",
            Convert.ToHexString(Export(_dea)));
    }

    [Fact]
    public void Only_a_judged_decision_changes_the_revision()
    {
        int revision = _dea.Revision;
        _dea.Decide(20, 30);
        _dea.Abandon();
        _dea.Learn(regained: false);
        Assert.Equal(revision, _dea.Revision);

        _dea.Decide(20, 30);
        _dea.Learn(regained: false);
        Assert.NotEqual(revision, _dea.Revision);
    }

    [Fact]
    public void It_relearns_each_time_the_world_changes_without_allocating()
    {
        var random = new Random(1);
        var dea = new DeaEnsemble(new LearningOptions { Psi = 0.45f }); // The paper's ψ where searching can be best.
        Func<int, Policy>[] worlds =
        [
            speed => speed < 50 ? Policy.Predicted : Policy.LastSeen,
            _ => Policy.Search,
            speed => speed < 30 ? Policy.LastSeen : Policy.Predicted,
        ];
        foreach (var world in worlds)
        {
            Chase(dea, world, 200, random);
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            int regained = Chase(dea, world, 200, random);

            Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
            Assert.InRange(regained, 130, 200);
        }
    }

    [Fact]
    public void An_imported_ensemble_carries_on_exactly_as_the_original()
    {
        Chase(_dea, DefaultPolicyPrior.For, 77, new Random(2));
        var copy = new DeaEnsemble(new LearningOptions());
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

            Chase(_dea, DefaultPolicyPrior.For, 1, random);
        }

        Assert.InRange(refused, 2000, 4500);
    }

    private static int Chase(DeaEnsemble dea, Func<int, Policy> best, int targets, Random random)
    {
        int regained = 0;
        for (int target = 0; target < targets; target++)
        {
            int speed = random.Next(100);
            bool right = dea.Decide(speed, random.Next(100)) == best(speed);
            dea.Learn(right);
            if (right) regained++;
        }

        return regained;
    }

    private static byte[] Export(DeaEnsemble dea)
    {
        var bytes = new byte[dea.MaxExportBytes];
        return bytes[..dea.Export(bytes, 0)];
    }
}
