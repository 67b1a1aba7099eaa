using BioTrack.Core.Estimation.Target;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Estimation.Target;

public class TrackConfirmationTests
{
    private readonly TrackConfirmation _confirmation = new(new TestSetup((Setting.TargetSpeedMmps, 300)).Settings);
    private readonly Random _noise = new(1);

    [Theory]
    [InlineData(0, 0.3f, 65)]
    [InlineData(0, 0.3f, 250)]
    [InlineData(0, 0.12f, 100)]
    [InlineData(0.3f, 0, 65)]
    [InlineData(0.3f, 0, 250)]
    public void What_moves_is_confirmed(float awayMps, float leftMps, int frameMs)
    {
        Follow(awayMps, leftMps, frameMs);

        Assert.True(_confirmation.IsConfirmed);
        Assert.True(_confirmation.OverdueMs < 0);
    }

    [Theory]
    [InlineData(0, 65)]
    [InlineData(0, 250)]
    [InlineData(0.03f, 100)] // As odometry drifts.
    public void What_keeps_still_is_overdue_despite_noise(float leftMps, int frameMs)
    {
        Follow(0, leftMps, frameMs);

        Assert.False(_confirmation.IsConfirmed);
        Assert.True(_confirmation.OverdueMs > 0);
    }

    [Fact]
    public void A_new_track_inherits_nothing()
    {
        Follow(0, 0.3f, 100);
        _confirmation.Update(TestSetup.SightingAt(1, -0.5f), 5000, isNew: true, 0);

        Assert.False(_confirmation.IsConfirmed);
        Assert.True(_confirmation.OverdueMs < 0);
    }

    private void Follow(float awayMps, float leftMps, int frameMs)
    {
        for (int timeMs = 0; timeMs < 3000; timeMs += frameMs)
        {
            float x = 0.8f + (awayMps * timeMs / 1000) + (0.08f * (_noise.NextSingle() - 0.5f));
            float y = (leftMps * timeMs / 1000) + (0.015f * (_noise.NextSingle() - 0.5f));
            _confirmation.Update(TestSetup.SightingAt(x, y), frameMs, timeMs == 0, float.Hypot(awayMps, leftMps));
        }
    }
}
