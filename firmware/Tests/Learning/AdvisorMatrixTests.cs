using BioTrack.Core.Common;
using BioTrack.Core.Learning;

namespace BioTrack.Firmware.Tests.Learning;

/// <summary>Expected values are worked out from equations 17 to 23 of Baum 2013.</summary>
public class AdvisorMatrixTests
{
    private readonly LearningOptions _paper = new() { JudgesSearch = false };
    private readonly AdvisorMatrix _matrix = new(capacity: 16);

    [Theory]
    [InlineData(19, 1)] // 9² / 1 = 81 against 21² / 4 = 110.25
    [InlineData(21, 2)] // 11² / 1 = 121 against 19² / 4 = 90.25, though the first row is nearer
    public void The_least_squared_distance_over_weight_is_followed(int speed, int policy)
    {
        _matrix.Add(10, 50, 0, Policy.LastSeen, 1);
        _matrix.Add(40, 50, 0, Policy.Predicted, 4);

        Assert.Equal((Policy)policy, _matrix.Advise(speed, 50, 0));
    }

    [Fact]
    public void Both_features_count_alike()
    {
        _matrix.Add(53, 54, 0, Policy.LastSeen, 1); // 3² + 4² = 25
        _matrix.Add(50, 56, 0, Policy.Search, 1); // 36
        _matrix.Add(56, 50, 0, Policy.Predicted, 1); // 36

        Assert.Equal(Policy.LastSeen, _matrix.Advise(50, 50, 0));
    }

    [Fact]
    public void Success_multiplies_the_advisor_by_alpha_and_adds_a_row_of_beta()
    {
        _matrix.Add(10, 50, 0, Policy.LastSeen, 1.35f);

        Try(20, 60, regained: true, new LearningOptions { Beta = 1.3f });

        Assert.Equal([(10, 50, Policy.LastSeen, 1620), (20, 60, Policy.LastSeen, 1300)], Rows());
    }

    [Fact]
    public void Failure_multiplies_the_advisor_by_psi_and_adds_the_other_policy_and_a_search()
    {
        _matrix.Add(10, 50, 0, Policy.LastSeen, 1.2f);

        Try(20, 60, regained: false, _paper);

        Assert.Equal(
            [(10, 50, Policy.LastSeen, 960), (20, 60, Policy.Predicted, 1350), (20, 60, Policy.Search, 650)], Rows());
        Assert.Equal(Policy.Predicted, _matrix.Advise(20, 60, 0));
    }

    [Theory]
    [InlineData(0.45f, 3)] // 1.35 × 0.45 = 0.6075, below ε
    [InlineData(0.8f, 2)] // 1.35 × 0.8 = 1.08, still above it
    public void A_search_surfaces_once_the_second_policy_has_sunk_below_epsilon(float psi, int policy)
    {
        _paper.Psi = psi;
        _matrix.Add(0, 0, 0, Policy.LastSeen, 1);
        Try(50, 50, regained: false, _paper);
        Try(70, 50, regained: false, _paper);

        Assert.Equal((Policy)policy, _matrix.Advise(50, 50, 0));
    }

    [Fact]
    public void The_papers_search_is_never_judged()
    {
        _matrix.Add(10, 50, 0, Policy.Search, 1);

        Try(20, 60, regained: false, _paper);

        Assert.Equal([(10, 50, Policy.Search, 1000), (20, 60, Policy.Search, 1000)], Rows());
    }

    [Fact]
    public void A_judged_search_that_fails_gives_way_to_pursuit()
    {
        _matrix.Add(10, 50, 0, Policy.Search, 1);

        Try(20, 60, regained: false, new LearningOptions());

        Assert.Equal([(10, 50, Policy.Search, 800), (20, 60, Policy.LastSeen, 1350)], Rows());
    }

    [Fact]
    public void An_outvoted_advisor_is_not_blamed()
    {
        _matrix.Add(10, 50, 0, Policy.LastSeen, 1);
        _matrix.Advise(20, 60, 0);

        _matrix.Learn(20, 60, 0, Policy.Predicted, regained: false, _paper);

        Assert.Equal(1000, _matrix.Weights[0]);
    }

    [Fact]
    public void Weights_neither_reach_zero_nor_wrap()
    {
        Assert.Equal(Weight.Least, Weight.Scale(Weight.Least, 0));
        Assert.Equal(Weight.Most, Weight.Scale(Weight.Most, 1.2f));
    }

    private void Try(int speed, int resemblance, bool regained, LearningOptions options) =>
        _matrix.Learn(speed, resemblance, 0, _matrix.Advise(speed, resemblance, 0), regained, options);

    private (int, int, Policy, int)[] Rows() =>
    [
        .. Enumerable.Range(0, _matrix.Rows).Select(row =>
            (_matrix.Speeds[row], _matrix.Resemblances[row], (Policy)_matrix.Policies[row], _matrix.Weights[row])),
    ];
}
