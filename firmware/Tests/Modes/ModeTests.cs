using System.Drawing;
using System.Numerics;
using BioTrack.Core.Common;
using BioTrack.Core.Modes;
using BioTrack.Core.Safety;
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
        Playpen pen = Armed((Setting.TargetColours, colours));
        for (int channel = 0; channel < 3 && colours == 0; channel++)
        {
            // The playpen paints the target from these settings, and a robot that learns the look ignores them.
            pen.Robot.Settings.TrySet(Setting.LowerY + channel, channel == 0 ? 30 : 128);
            pen.Robot.Settings.TrySet(Setting.UpperY + channel, channel == 0 ? 30 : 128);
        }

        (pen.Target, pen.TargetVelocity) = (new Vector2(x, -0.2f), new Vector2(0, 0.25f));

        pen.Reach(Mode.Captured, 150);

        Assert.Equal([Mode.Pursue, Mode.Captured], pen.Modes[^2..]);
        Assert.True(pen.TargetRangeM * 1000 < 1.3f * pen.Robot.Settings.Values[Setting.CaptureMm]);
    }

    [Fact]
    public void It_stays_with_its_catch_and_pursues_one_that_bolts()
    {
        Playpen pen = Chasing();
        pen.Reach(Mode.Captured, 100);
        Assert.False(pen.RunUntil(() => pen.TargetRangeM is < 0.1f or > 0.35f, 20));

        pen.TargetVelocity = 0.7f * new Vector2(MathF.Cos(pen.Heading), MathF.Sin(pen.Heading));
        pen.Reach(Mode.Pursue, 20);
    }

    [Fact]
    public void With_nothing_to_see_it_turns_all_round_on_the_spot()
    {
        Playpen pen = Armed();

        Assert.True(pen.RunUntil(() => MathF.Abs(pen.Heading) > MathF.Tau, 100));
        Assert.Equal([Mode.Search], pen.Modes);
        Assert.True(pen.Position.Length() < 0.05f);
    }

    [Fact]
    public void A_target_lost_in_the_open_is_coasted_after_and_then_searched_for()
    {
        Playpen pen = Chasing((Setting.CoastMs, 400));
        pen.Target = null;
        pen.Run(3);
        Assert.Equal(Mode.Pursue, pen.Robot.Mode);

        pen.Reach(Mode.Search, 5);
        Assert.DoesNotContain(Mode.Recover, pen.Modes);
    }

    [Fact]
    public void A_target_behind_a_box_is_recovered_by_a_policy_and_the_council_learns()
    {
        Playpen pen = Armed();
        pen.Boxes.Add(new RectangleF(1.3f, -0.1f, 0.2f, 0.6f));
        (pen.Target, pen.TargetVelocity) = (new Vector2(1.8f, -0.5f), new Vector2(0, 0.3f));
        Assert.True(pen.RunUntil(() => pen[Field.Policy] != (int)Policy.None, 60));
        int revision = pen.Robot.Dea.Revision;

        pen.Reach(Mode.Captured, 300);

        Assert.Contains(Mode.Recover, pen.Modes);
        Assert.NotEqual(revision, pen.Robot.Dea.Revision);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public void After_a_full_turn_it_looks_behind_a_box_without_touching_it(int useEncircle)
    {
        Playpen pen = Armed((Setting.UseEncircle, useEncircle));
        var box = new RectangleF(0.9f, -0.2f, 0.2f, 0.4f);
        pen.Boxes.Add(box);

        bool gotBehind = pen.RunUntil(() =>
        {
            Assert.False(RectangleF.Inflate(box, 0.05f, 0.05f).Contains(pen.Position.X, pen.Position.Y));
            return pen.Position.X > box.Right;
        }, 150);

        Assert.Equal((useEncircle == 1, useEncircle == 1), (gotBehind, pen.Modes.Contains(Mode.Encircle)));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(0, true)]
    public void A_look_alike_at_rest_is_captured_only_if_a_setting_says_so(int ignoreStill, bool captured)
    {
        Playpen pen = Armed((Setting.IgnoreStill, ignoreStill));
        pen.Target = new Vector2(1, 0.1f);

        Assert.Equal(captured, pen.RunUntil(() => pen.Robot.Mode == Mode.Captured, 80));
        Assert.Contains(Mode.Pursue, pen.Modes);
    }

    [Fact]
    public void A_hand_overrules_the_chase_until_the_robot_is_armed_anew()
    {
        Playpen pen = Chasing();
        pen.Robot.Steer(0, 0);
        pen.Run(10);
        Assert.Equal((Mode.Manual, 0), (pen.Robot.Mode, pen[Field.LeftDuty]));

        pen.Robot.Arm(ArmedBy.Host);
        pen.Reach(Mode.Pursue, 60);
    }

    [Fact]
    public void It_backs_off_from_what_stops_it_and_goes_on()
    {
        Playpen pen = Chasing();
        pen.Blocks = forwardMps => forwardMps > 0.01f;
        pen.Reach(Mode.BackOff, 10);
        float stoppedAtM = pen.Position.X;

        Assert.True(pen.RunUntil(() => pen.Robot.Mode != Mode.BackOff, 20));
        Assert.True(pen.Position.X < stoppedAtM - 0.03f);
        Assert.Equal(StopReason.None, pen.Robot.Supervisor.Reason);
    }

    [Fact]
    public void It_does_not_keep_backing_into_something_behind()
    {
        Playpen pen = Chasing();
        pen.Blocks = _ => true;
        pen.Reach(Mode.BackOff, 10);
        pen.Blocks = forwardMps => forwardMps < -0.01f;

        pen.Run(50);

        Assert.Equal(StopReason.None, pen.Robot.Supervisor.Reason);
    }

    [Fact]
    public void Arming_during_a_back_off_gives_no_jab()
    {
        Playpen pen = Chasing();
        pen.Blocks = _ => true;
        pen.Reach(Mode.BackOff, 10);
        pen.Robot.Settings.TrySet(Setting.TargetColours, 0);
        pen.Robot.Arm(ArmedBy.Host);

        pen.Run(1);

        Assert.Equal((0, 0), (pen[Field.LeftDuty], pen[Field.RightDuty]));
    }

    private static Playpen Armed(params (int Setting, int Value)[] changes)
    {
        var pen = new Playpen(new Kit(changes));
        pen.Robot.Arm(ArmedBy.Button);
        return pen;
    }

    private static Playpen Chasing(params (int Setting, int Value)[] changes)
    {
        Playpen pen = Armed(changes);
        (pen.Target, pen.TargetVelocity) = (new Vector2(1.2f, -0.2f), new Vector2(0.1f, 0.2f));
        pen.Reach(Mode.Pursue, 10);
        pen.Run(10);
        Assert.Equal(Mode.Pursue, pen.Robot.Mode);
        return pen;
    }
}
