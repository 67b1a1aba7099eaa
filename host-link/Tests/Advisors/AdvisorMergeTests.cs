using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Advisors;

namespace BioTrack.HostLink.Tests.Advisors;

public class AdvisorMergeTests
{
    [Fact]
    public void Every_robot_contributes_a_matrix_before_any_contributes_a_second()
    {
        AdvisorSet merged = AdvisorMerge.Merge(
            [new([Matrix(4000, 10), Matrix(3900, 11), Matrix(3800, 12), Matrix(3700, 13)]), new([Matrix(500, 20)])]);

        Assert.Equal([10, 20, 11, 12], merged.Advisors.Select(advisor => advisor.Features[0]));
    }

    [Fact]
    public void A_matrix_that_robots_share_is_taken_once()
    {
        AdvisorSet merged = AdvisorMerge.Merge([new([Matrix(900, 1), Matrix(800, 2)]), new([Matrix(700, 1)])]);

        Assert.Equal([1, 2], merged.Advisors.Select(advisor => advisor.Features[0]));
    }

    [Fact]
    public void Pooling_applies_each_robots_changes_and_keeps_each_new_advisor()
    {
        AdvisorTable common = Matrix(1000, 1);
        AdvisorTable Changed(int factorPermille, int feature) =>
            new(factorPermille, 2, [common.Advisors[0] with { Weight = factorPermille }, NewAdvisor(feature)]);

        AdvisorSet pooled = AdvisorMerge.Pool(new([common]), [new([Changed(1200, 2)]), new([Changed(500, 3)])]);

        AdvisorTable matrix = Assert.Single(pooled.Matrices);
        Assert.Equal((600, 3), (matrix.Vote, matrix.Losses));
        Assert.Equal([(1, 600), (2, 1000), (3, 1000)], matrix.Advisors.Select(each => (each.Features[0], each.Weight)));
    }

    [Fact]
    public void A_full_team_gives_up_its_least_trusted_matrix_for_a_new_one()
    {
        AdvisorTable[] common = [Matrix(900, 1), Matrix(200, 2), Matrix(800, 3), Matrix(100, 4)];

        AdvisorSet pooled = AdvisorMerge.Pool(
            new(common), [new([common[0], common[2], common[3], Matrix(1000, 5)]), new(common)]);

        Assert.Equal([1, 3, 4, 5], pooled.Advisors.Select(advisor => advisor.Features[0]));
    }

    [Fact]
    public void A_matrix_that_a_robot_gave_up_goes_whatever_its_vote_was_before()
    {
        AdvisorTable[] common = [Matrix(900, 1), Matrix(850, 2), Matrix(800, 3), Matrix(1000, 4)];

        AdvisorSet pooled = AdvisorMerge.Pool(new(common), [new([.. common[1..], Matrix(1000, 5)])]);

        Assert.Equal([2, 3, 4, 5], pooled.Advisors.Select(advisor => advisor.Features[0]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(8)]
    public void Whatever_a_team_learns_fits_a_robot_and_a_team_of_one_loses_nothing(int robots)
    {
        var random = new Random(robots);
        AdvisorSet common = Trained(null, 0, random);
        for (int round = 0; round < 300; round++)
        {
            AdvisorSet[] learned =
                [.. Enumerable.Range(0, robots).Select(_ => Trained(common, random.Next(4), random))];
            common = AdvisorSet.Read("pooled", AdvisorMerge.Pool(common, learned).Export());
            if (robots == 1) Assert.Equal(learned[0].Export(), common.Export());
        }
    }

    /// <summary>What the firmware's own rule makes of random losses.</summary>
    internal static AdvisorSet Trained(AdvisorSet? start, int losses, Random random)
    {
        var ensemble = new DeaEnsemble(new RobotSettings());
        if (start?.Export() is { } export) Assert.True(ensemble.Import(export, 0, export.Length));
        for (int loss = 0; loss < losses; loss++)
        {
            ensemble.Decide(random.Next(100), random.Next(100), random.Next(100));
            ensemble.Learn((Policy)random.Next(1, 5), random.NextSingle());
        }

        byte[] bytes = new byte[AdvisorFormat.MaxBytes];
        return AdvisorSet.Read("trained", bytes[..ensemble.Export(bytes, 0)]);
    }

    private static AdvisorTable Matrix(int vote, int feature) => new(vote, 1, [NewAdvisor(feature)]);

    private static Advisor NewAdvisor(int feature) =>
        new([.. AdvisorSet.Features.Select(_ => feature)], Policy.LastSeen, Weight.One);
}
