using BioTrack.Core.Common;
using BioTrack.Studies;
using BioTrack.Studies.Dea;

namespace BioTrack.Sim.Tests.Offline.Studies;

public class DeaStudyTests
{
    [Fact]
    public void Correctness_is_the_share_of_all_points_as_in_equation_25()
    {
        var stubborn = new Learner((speed, _) => speed < 37 ? Policy.LastSeen : Policy.Predicted, _ => { });

        Assert.All(new LearningTrial(GroundTruthMapping.Gt1, seed: 1, stride: 1).Teach(stubborn), fraction =>
            Assert.Equal(0.87, fraction));
    }

    [Fact]
    public void Q_learning_tries_both_pursuits_in_a_cell_and_then_searches()
    {
        var table = new QTable(cellsPerSide: 2, rate: 0.6f); // One failure takes a value from 1 to −0.2.
        List<Policy> tried = [];

        for (int target = 0; target < 4; target++)
        {
            tried.Add(table.Decide(10 * target, 49));
            table.Learn(regained: false);
        }

        Assert.Equal([Policy.Predicted, Policy.LastSeen, Policy.Search, Policy.Search], tried);
        Assert.Equal(Policy.Predicted, table.Decide(10, 50));
    }

    [Fact]
    public void DEA_reaches_the_papers_91_percent_after_20_targets()
    {
        using var folder = new TempFolder();

        var experiment = new LearningExperiment("GT1", GroundTruthMapping.Gt1, psi: 0.8f, new StudySettings());

        Assert.InRange(experiment.Dea.After(20), 0.88, 0.95);
        Assert.Equal(3, experiment.Figures().Select(figure => figure.Save(folder.Root)).Count(File.Exists));
    }

    [Fact]
    public void A_lead_is_clear_only_beyond_its_interval()
    {
        var difference = PairedDifference.Of([1, 1, 1, 0], [0, 0, 1, 0]); // Leads of 1, 1, 0, 0 deviate by 1/√3.

        Assert.Equal(1.96 / Math.Sqrt(12), difference.Margin, 1e-9);
        Assert.False(difference.IsClear);
    }
}
