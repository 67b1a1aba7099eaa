using System.Numerics;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Estimation;

public class WarningTests
{
    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(4, true)]
    [InlineData(-4, true)]
    public void A_horizon_far_from_its_setting_is_reported(float knockPx, bool warns)
    {
        TestArena arena = TestArena.Armed();
        arena.Setup.KnockPx = knockPx;
        (arena.Target, arena.TargetVelocity) = (new Vector2(1.2f, -0.2f), new Vector2(0.1f, 0.2f));

        arena.ReachWithin(Mode.Captured, 20);

        Assert.Equal(warns ? Warnings.Horizon : Warnings.None, (Warnings)arena[Field.Warnings]);
    }

    /// <summary>The arena's luma is 128.</summary>
    [Theory]
    [InlineData(0, false)]
    [InlineData(110, false)]
    [InlineData(150, false)]
    [InlineData(50, true)]
    [InlineData(250, true)]
    public void Light_far_from_that_of_the_teaching_is_reported_once_it_lasts(int taught, bool warns)
    {
        TestArena arena = TestArena.Armed((Setting.TaughtBrightness, taught));
        arena.Run(2);
        Assert.Equal(0, arena[Field.Warnings]);

        arena.Run(60);
        Assert.Equal(warns ? Warnings.Exposure : Warnings.None, (Warnings)arena[Field.Warnings]);
    }

    [Theory]
    [InlineData(1, 80, false)]
    [InlineData(0.88f, 110, false)]
    [InlineData(0.55f, 80, true)]
    [InlineData(1, 260, true)]
    public void Motors_far_from_their_settings_are_reported(float gain, int lagMs, bool warns)
    {
        TestArena arena = TestArena.Armed();
        arena.Left.Gain = arena.Right.Gain = gain;
        arena.Left.LagMs = arena.Right.LagMs = lagMs;
        for (int tick = 0; tick < 150; tick++)
        {
            arena.Robot.Steer(tick / 10 % 2 == 0 ? 400 : 120, 0);
            arena.Run(1);
        }

        Assert.Equal(warns ? Warnings.WheelModel : Warnings.None, (Warnings)arena[Field.Warnings]);
    }
}
