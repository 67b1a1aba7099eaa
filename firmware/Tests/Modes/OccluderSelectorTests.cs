using BioTrack.Core.Estimation;
using BioTrack.Core.Estimation.Map;
using BioTrack.Core.Modes;
using BioTrack.Core.Settings;

namespace BioTrack.Firmware.Tests.Modes;

public class OccluderSelectorTests
{
    [Fact]
    public void A_slot_that_the_map_reuses_is_not_taken_for_the_chosen_box()
    {
        var estimator = new StateEstimator(new RobotSettings());
        Obstacle slot = estimator.Obstacles.Obstacles[0];
        slot.Start(1, 0, 1, 0, isBox: true);
        slot.Sightings = 100;
        var selector = new OccluderSelector(estimator);
        Assert.Same(slot, selector.Pick());

        slot.Start(-2, 2, 1, 0, isBox: true);

        Assert.Null(selector.Box);
    }
}
