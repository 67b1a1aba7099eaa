using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Core.Modes;
using BioTrack.Core.Settings;

namespace BioTrack.Firmware.Tests.Learning;

/// <summary>The target vanishes 1 m ahead of the origin, moving to the left behind an obstacle.</summary>
public class PolicySelectorTests
{
    private const int AtRightEnd = -1;

    private readonly RobotSettings _settings = new();
    private readonly StateEstimate _state = new();
    private readonly DeaEnsemble _dea;
    private readonly PolicySelector _selector;

    public PolicySelectorTests()
    {
        _dea = new DeaEnsemble(_settings);
        _selector = new PolicySelector(_settings, _state, _dea);
        _settings.TrySet(Setting.TargetSpeedMmps, 300);
        (Target.Exists, Target.InView, _state.Robot.ElapsedMs) = (true, true, 100);
        (Target.Last.X, Target.Last.Course, Target.Last.SpeedMps, Target.Last.Resemblance) = (1, 1.6f, 0.31f, 70);
    }

    private TargetState Target => _state.Target;

    private Policy Advised => (Policy)_dea.Matrices[0].Table[AdvisorMatrix.PolicyAt];

    [Theory]
    [InlineData(1.2f, 0.2f, 1)] // It stayed behind the cover.
    [InlineData(1, 0.8f, 2)] // It came out at the other end.
    [InlineData(3, 0, 3)] // It went far away.
    [InlineData(1, -0.4f, 4)] // It came back.
    public void Where_the_target_turns_up_says_which_policy_was_right(float x, float y, int policy)
    {
        _selector.Choose(AtRightEnd);

        See(x, y, moving: true);

        Assert.Equal([68, 70, (byte)policy], _dea.Matrices[0].Table[..3]);
        Assert.Equal(DeaEnsemble.Crossing, _dea.Matrices[0].Table[AdvisorMatrix.HeadingAt]);
        Assert.Equal(Policy.None, _selector.Pending);
    }

    [Fact]
    public void The_first_sighting_counts_unless_it_was_of_a_look_alike()
    {
        _selector.Choose(AtRightEnd);
        See(1, -0.4f, moving: false);
        Target.Exists = Target.Seen = false;
        _selector.Judge();

        See(1, 0.8f, moving: false);
        See(1, 0.2f, moving: true);

        Assert.Equal(Policy.Predicted, Advised);
    }

    [Fact]
    public void A_target_that_is_not_found_in_time_leaves_advice_to_search()
    {
        _selector.Choose(AtRightEnd);

        for (int ms = 0; ms < _settings.Values[Setting.RecoverMs]; ms += 100) _selector.Judge();

        Assert.Equal(Policy.Search, Advised);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 4)]
    public void Nothing_is_learned_from_a_target_outside_the_view_or_from_a_fixed_policy(bool inView, int fixedPolicy)
    {
        Target.InView = inView;
        _settings.TrySet(Setting.FixedPolicy, fixedPolicy);

        Assert.Equal(inView ? Policy.Wait : Policy.LastSeen, _selector.Choose(AtRightEnd));
        See(1, 0.8f, moving: true);

        Assert.Equal(0, _dea.Count);
    }

    private void See(float x, float y, bool moving)
    {
        (Target.Exists, Target.Seen, Target.Confirmed, Target.X, Target.Y) = (true, true, moving, x, y);
        _selector.Judge();
    }
}
