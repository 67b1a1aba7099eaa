using System.Drawing;
using System.Numerics;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.WholeRobot;

/// <summary>What a real build meets: any frame rate, a crooked camera, and targets that dawdle.</summary>
public class ArenaChaseTests
{
    [Theory]
    [InlineData(250, 1.2f)]
    [InlineData(250, -1.2f)]
    [InlineData(150, -1.2f)]
    [InlineData(65, 1.2f)]
    [InlineData(65, -1.2f)]
    public void It_captures_at_4_to_15_frames_a_second_with_jitter(int tickMs, float x)
    {
        TestArena arena = TestArena.Armed();
        (arena.TickMs, arena.JitterMs) = (tickMs, tickMs / 5);
        (arena.Target, arena.TargetVelocity) = (new Vector2(x, -0.2f), new Vector2(0, 0.2f));

        AssertCaptures(arena, 20);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void It_captures_when_only_some_ticks_have_a_frame(int ticksPerFrame)
    {
        TestArena arena = TestArena.Armed();
        (arena.Target, arena.TargetVelocity) = (new Vector2(1.2f, -0.2f), new Vector2(0, 0.2f));
        int tick = 0;

        Assert.True(arena.RunUntil(() =>
        {
            arena.Inputs.HasFrame = ++tick % ticksPerFrame == 0;
            return arena.Robot.Mode == Mode.Captured;
        }, 200));
        Assert.InRange(arena.TargetRangeM, 0.1f, 0.3f);
    }

    [Theory]
    [InlineData(-5)]
    [InlineData(-2)]
    [InlineData(2)]
    [InlineData(5)]
    public void It_captures_with_a_camera_that_is_some_rows_off(float knockPx)
    {
        TestArena arena = TestArena.Armed();
        arena.Setup.KnockPx = knockPx;
        (arena.Target, arena.TargetVelocity) = (new Vector2(0.3f, 1.2f), new Vector2(-0.2f, 0));

        AssertCaptures(arena, 20);
    }

    [Theory]
    [InlineData(0.7f, 1, 0)]
    [InlineData(1.3f, 1.3f, -80)]
    [InlineData(0.9f, 0.9f, 150)]
    public void It_captures_with_motors_unlike_their_settings(float leftGain, float rightGain, int extraDeadBand)
    {
        TestArena arena = TestArena.Armed();
        (arena.Left.Gain, arena.Right.Gain) = (leftGain, rightGain);
        arena.Left.ExtraDeadBandPermille = arena.Right.ExtraDeadBandPermille = extraDeadBand;
        (arena.Target, arena.TargetVelocity) = (new Vector2(0.3f, 1.2f), new Vector2(-0.15f, 0));

        AssertCaptures(arena, 20);
    }

    [Theory]
    [InlineData(0, 0.15f)]
    [InlineData(0.15f, 0)]
    [InlineData(0.1f, 0)]
    [InlineData(0, 0.1f)]
    [InlineData(0.05f, 0)]
    [InlineData(0, 0.04f)]
    public void It_captures_a_slow_target(float awayMps, float leftMps)
    {
        TestArena arena = TestArena.Armed();
        (arena.Target, arena.TargetVelocity) = (new Vector2(1.1f, -0.1f), new Vector2(awayMps, leftMps));

        AssertCaptures(arena, 25);
    }

    [Fact]
    public void A_target_that_pauses_is_captured_without_a_new_search()
    {
        TestArena arena = TestArena.Armed();
        (arena.Target, arena.TargetVelocity) = (new Vector2(1.6f, -0.3f), new Vector2(0, 0.25f));
        Assert.True(arena.RunUntil(() => arena[Field.TargetConfirmed] != 0, 30));
        arena.TargetVelocity = Vector2.Zero;
        arena.Modes.Clear();

        AssertCaptures(arena, 10);
        Assert.DoesNotContain(Mode.Search, arena.Modes);
    }

    [Theory]
    [InlineData(1, 100)]
    [InlineData(1, 250)]
    [InlineData(0, 100)]
    public void A_still_match_is_approached_after_a_full_search_or_at_once_by_a_setting(int ignoreStill, int tickMs)
    {
        TestArena arena = TestArena.Armed((Setting.IgnoreStill, ignoreStill));
        (arena.TickMs, arena.Target) = (tickMs, new Vector2(1, 0.1f));

        AssertCaptures(arena, 25);
        Assert.Equal(ignoreStill, MathF.Round(MathF.Abs(arena.Heading) / MathF.Tau));
    }

    [Theory]
    [InlineData(-1.2f, 0.5f)]
    [InlineData(0.2f, -1.2f)]
    public void A_mover_is_preferred_to_a_still_match_that_was_seen_first(float x, float y)
    {
        TestArena arena = TestArena.Armed();
        arena.LookAlike = new Vector2(0.9f, 0);
        arena.Target = new Vector2(x, y);

        // It circles the middle of the arena, and so stays within sight.
        Assert.True(arena.RunUntil(() =>
        {
            Vector2 outward = Vector2.Normalize(arena.Target!.Value);
            arena.TargetVelocity = 0.25f * new Vector2(outward.Y, -outward.X);
            return arena.Robot.Mode == Mode.Captured;
        }, 250));
        Assert.InRange(arena.TargetRangeM, 0.1f, 0.3f);
    }

    [Theory]
    [InlineData(65)]
    [InlineData(100)]
    [InlineData(250)]
    public void It_keeps_clear_of_a_box_beside_the_way_to_the_target(int tickMs)
    {
        TestArena arena = TestArena.Armed((Setting.IgnoreStill, 0));
        var box = new RectangleF(0.7f, 0.04f, 0.25f, 0.3f);
        arena.Boxes.Add(box);
        (arena.TickMs, arena.Target) = (tickMs, new Vector2(1.6f, -0.02f));

        Assert.True(arena.RunUntil(() =>
        {
            Assert.False(RectangleF.Inflate(box, 0.07f, 0.07f).Contains(arena.Position.X, arena.Position.Y));
            return arena.Robot.Mode == Mode.Captured;
        }, 20_000 / tickMs));
    }

    private static void AssertCaptures(TestArena arena, int seconds)
    {
        arena.ReachWithin(Mode.Captured, seconds);

        Assert.InRange(arena.TargetRangeM, 0.1f, 0.3f);
        Assert.DoesNotContain(Mode.BackOff, arena.Modes);
    }
}
