using BioTrack.Core.Learning;
using BioTrack.Files;
using BioTrack.HostLink.Advisors;

namespace BioTrack.HostLink.Tests.Advisors;

public class AdvisorMergeTests
{
    [Fact]
    public void Every_robot_contributes_a_matrix_before_any_contributes_a_second()
    {
        byte[] merged = AdvisorMerge.Merge([Robot(speed: 10, chases: 60), Robot(20, 60), Robot(30, 2)]);

        DeaEnsemble ensemble = AdvisorMerge.Open("merged", merged);
        Assert.Equal([10, 20, 30], ensemble.Matrices[..3].Select(matrix => (int)matrix.Speeds[0]).Order());
    }

    [Fact]
    public void A_matrix_that_robots_share_is_taken_once()
    {
        var robot = Robot(speed: 10, chases: 5);

        Assert.Equal(robot.Bytes, AdvisorMerge.Merge([robot, robot]));
    }

    [Theory]
    [InlineData(new byte[] { 1, 3, 0 }, "b.advisors: the advisors are damaged")]
    [InlineData(new byte[] { 2, 0 }, "b.advisors: the advisors are in format 2")]
    public void A_bad_export_is_named(byte[] bytes, string message)
    {
        var error = Assert.Throws<InputException>(() => AdvisorMerge.Merge([Robot(10, 1), ("b.advisors", bytes)]));

        Assert.StartsWith(message, error.Message);
    }

    private static (string Name, byte[] Bytes) Robot(int speed, int chases)
    {
        var ensemble = new DeaEnsemble(new LearningOptions { StartsWithInstinct = false });
        for (int chase = 0; chase < chases; chase++)
        {
            ensemble.Decide(speed, chase);
            ensemble.Learn(regained: true);
        }

        var bytes = new byte[ensemble.MaxExportBytes];
        return ($"robot {speed}", bytes[..ensemble.Export(bytes, 0)]);
    }
}
