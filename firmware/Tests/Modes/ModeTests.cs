using System.Drawing;
using System.Numerics;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Modes;

/// <summary>The whole robot, from pixels to wheels.</summary>
public class ModeTests
{
    [Theory]
    [InlineData(2, 1.2f)]
    [InlineData(2, -1.2f)]
    [InlineData(0, 2.2f)]
    public void It_searches_pursues_and_captures(int colours, float x)
    {
        TestArena arena = TestArena.Armed((Setting.TargetColours, colours));
        for (int channel = 0; channel < 3 && colours == 0; channel++)
        {
            // The arena paints the target from these settings, and a robot that learns the look ignores them.
            arena.Robot.Settings.TrySet(Setting.LowerY + channel, channel == 0 ? 30 : 128);
            arena.Robot.Settings.TrySet(Setting.UpperY + channel, channel == 0 ? 30 : 128);
        }

        (arena.Target, arena.TargetVelocity) = (new Vector2(x, -0.2f), new Vector2(0, 0.25f));

        arena.Reach(Mode.Captured, 150);

        Assert.Equal([Mode.Pursue, Mode.Captured], arena.Modes[^2..]);
        Assert.True(arena.TargetRangeM * 1000 < 1.3f * arena.Robot.Settings.Values[Setting.CaptureMm]);
    }

    [Fact]
    public void It_stays_with_its_catch_and_pursues_one_that_bolts()
    {
        TestArena arena = Chasing();
        arena.Reach(Mode.Captured, 100);
        Assert.False(arena.RunUntil(() => arena.TargetRangeM is < 0.1f or > 0.35f, 20));

        arena.TargetVelocity = 0.7f * new Vector2(MathF.Cos(arena.Heading), MathF.Sin(arena.Heading));
        arena.Reach(Mode.Pursue, 20);
    }

    [Fact]
    public void With_nothing_to_see_it_turns_all_round_on_the_spot()
    {
        TestArena arena = TestArena.Armed();

        Assert.True(arena.RunUntil(() => MathF.Abs(arena.Heading) > MathF.Tau, 100));
        Assert.Equal([Mode.Search], arena.Modes);
        Assert.True(arena.Position.Length() < 0.05f);
    }

    [Fact]
    public void A_target_lost_in_the_open_is_coasted_after_and_then_searched_for()
    {
        TestArena arena = Chasing((Setting.CoastMs, 400));
        arena.Target = null;
        arena.Run(3);
        Assert.Equal(Mode.Pursue, arena.Robot.Mode);

        arena.Reach(Mode.Search, 15);
        Assert.DoesNotContain(Mode.Recover, arena.Modes);
    }

    [Fact]
    public void A_target_behind_a_box_is_recovered_by_a_policy_and_the_ensemble_learns()
    {
        TestArena arena = TestArena.Armed();
        arena.Boxes.Add(new RectangleF(1.3f, -0.1f, 0.2f, 0.6f));
        (arena.Target, arena.TargetVelocity) = (new Vector2(1.8f, -0.5f), new Vector2(0, 0.3f));
        Assert.True(arena.RunUntil(() => arena[Field.Policy] != (int)Policy.None, 60));
        int revision = arena.Robot.Dea.Revision;

        arena.Reach(Mode.Captured, 300);

        Assert.Contains(Mode.Recover, arena.Modes);
        Assert.NotEqual(revision, arena.Robot.Dea.Revision);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public void After_a_full_turn_it_looks_behind_a_box_without_touching_it(int useEncircle)
    {
        TestArena arena = TestArena.Armed((Setting.UseEncircle, useEncircle));
        var box = new RectangleF(0.9f, -0.2f, 0.2f, 0.4f);
        arena.Boxes.Add(box);

        bool gotBehind = arena.RunUntil(() =>
        {
            Assert.False(RectangleF.Inflate(box, 0.05f, 0.05f).Contains(arena.Position.X, arena.Position.Y));
            return arena.Position.X > box.Right;
        }, 150);

        Assert.Equal((useEncircle == 1, useEncircle == 1), (gotBehind, arena.Modes.Contains(Mode.Encircle)));
    }

    [Fact]
    public void A_hand_overrules_the_chase_until_the_robot_is_armed_anew()
    {
        TestArena arena = Chasing();
        arena.Robot.Steer(0, 0);
        arena.Run(10);
        Assert.Equal((Mode.Manual, 0), (arena.Robot.Mode, arena[Field.LeftDuty]));

        arena.Robot.Arm(ArmedBy.Host);
        arena.Reach(Mode.Pursue, 60);
    }

    [Fact]
    public void It_backs_off_from_what_stops_it_and_goes_on()
    {
        TestArena arena = Chasing();
        arena.Blocks = forwardMps => forwardMps > 0.01f;
        arena.Reach(Mode.BackOff, 10);
        float stoppedAtM = arena.Position.X;

        Assert.True(arena.RunUntil(() => arena.Robot.Mode != Mode.BackOff, 20));
        Assert.True(arena.Position.X < stoppedAtM - 0.03f);
        Assert.Equal(StopReason.None, arena.Robot.Supervisor.Reason);
    }

    [Fact]
    public void It_does_not_keep_backing_into_something_behind()
    {
        TestArena arena = Chasing();
        arena.Blocks = _ => true;
        arena.Reach(Mode.BackOff, 10);
        arena.Blocks = forwardMps => forwardMps < -0.01f;

        arena.Run(50);

        Assert.Equal(StopReason.None, arena.Robot.Supervisor.Reason);
    }

    [Fact]
    public void Arming_during_a_back_off_gives_no_jab()
    {
        TestArena arena = Chasing();
        arena.Blocks = _ => true;
        arena.Reach(Mode.BackOff, 10);
        arena.Robot.Settings.TrySet(Setting.TargetColours, 0);
        arena.Robot.Arm(ArmedBy.Host);

        arena.Run(1);

        Assert.Equal((0, 0), (arena[Field.LeftDuty], arena[Field.RightDuty]));
    }

    private static TestArena Chasing(params (int Setting, int Value)[] changes)
    {
        TestArena arena = TestArena.Armed(changes);
        (arena.Target, arena.TargetVelocity) = (new Vector2(1.2f, -0.2f), new Vector2(0.1f, 0.2f));
        arena.Reach(Mode.Pursue, 10);
        arena.Run(10);
        Assert.Equal(Mode.Pursue, arena.Robot.Mode);
        return arena;
    }
}
