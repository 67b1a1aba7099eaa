using BioTrack.Core.Common;
using BioTrack.Studies.Dea;

namespace BioTrack.Sim.Tests.Offline.Studies;

/// <summary>Expected values are worked out from equations 17 to 23 of Baum 2013.</summary>
public class PaperMatrixTests
{
    private PaperMatrix _matrix = new(psi: 0.8f);

    [Theory]
    [InlineData(19, 1)] // 9² / 1 = 81 against 21² / 4 = 110.25
    [InlineData(21, 2)] // 11² / 1 = 121 against 19² / 4 = 90.25, though the first row is nearer
    public void The_least_squared_distance_over_weight_is_followed(int speed, int policy)
    {
        _matrix.Add(10, 50, Policy.LastSeen, 1);
        _matrix.Add(40, 50, Policy.Predicted, 4);

        Assert.Equal((Policy)policy, _matrix.Advise(speed, 50));
    }

    [Fact]
    public void Both_features_count_alike()
    {
        _matrix.Add(53, 54, Policy.LastSeen, 1); // 3² + 4² = 25
        _matrix.Add(50, 56, Policy.Search, 1); // 36
        _matrix.Add(56, 50, Policy.Predicted, 1); // 36

        Assert.Equal(Policy.LastSeen, _matrix.Advise(50, 50));
    }

    [Fact]
    public void Success_multiplies_the_advisor_by_alpha_and_adds_a_row_of_beta()
    {
        _matrix.Add(10, 50, Policy.LastSeen, 1.35f);

        Try(20, 60, regained: true);

        Assert.Equal([(10, 50, Policy.LastSeen, 1620), (20, 60, Policy.LastSeen, 1200)], _matrix.Rows);
    }

    [Fact]
    public void Failure_multiplies_the_advisor_by_psi_and_adds_the_other_policy_and_a_search()
    {
        _matrix.Add(10, 50, Policy.LastSeen, 1.2f);

        Try(20, 60, regained: false);

        Assert.Equal(
            [(10, 50, Policy.LastSeen, 960), (20, 60, Policy.Predicted, 1350), (20, 60, Policy.Search, 650)],
            _matrix.Rows);
        Assert.Equal(Policy.Predicted, _matrix.Advise(20, 60));
    }

    [Theory]
    [InlineData(0.45f, 3)] // 1.35 × 0.45 = 0.6075, below ε
    [InlineData(0.8f, 2)] // 1.35 × 0.8 = 1.08, still above it
    public void A_search_surfaces_once_the_second_policy_has_sunk_below_epsilon(float psi, int policy)
    {
        _matrix = new(psi);
        _matrix.Add(0, 0, Policy.LastSeen, 1);
        Try(50, 50, regained: false);
        Try(70, 50, regained: false);

        Assert.Equal((Policy)policy, _matrix.Advise(50, 50));
    }

    [Fact]
    public void The_papers_search_is_never_judged()
    {
        _matrix.Add(10, 50, Policy.Search, 1);

        Try(20, 60, regained: false);

        Assert.Equal([(10, 50, Policy.Search, 1000), (20, 60, Policy.Search, 1000)], _matrix.Rows);
    }

    [Fact]
    public void A_judged_search_that_fails_gives_way_to_pursuit()
    {
        _matrix = new(psi: 0.8f, judgesSearch: true);
        _matrix.Add(10, 50, Policy.Search, 1);

        Try(20, 60, regained: false);

        Assert.Equal([(10, 50, Policy.Search, 800), (20, 60, Policy.LastSeen, 1350)], _matrix.Rows);
    }

    [Fact]
    public void An_outvoted_advisor_is_not_blamed()
    {
        _matrix.Add(10, 50, Policy.LastSeen, 1);
        _matrix.Advise(20, 60);

        _matrix.Learn(20, 60, Policy.Predicted, regained: false);

        Assert.Equal(1000, _matrix.Rows[0].Weight);
    }

    private void Try(int speed, int resemblance, bool regained) =>
        _matrix.Learn(speed, resemblance, _matrix.Advise(speed, resemblance), regained);
}
