using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Map;
using BioTrack.Core.Estimation.Target;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Estimation;

public class TrackConfirmationTests
{
    private readonly Kit _kit = new((Setting.TargetSpeedMmps, 300));
    private readonly VisionPrior _prior = new();
    private readonly TargetTrack _track;
    private readonly TrackConfirmation _scrutiny;
    private readonly ObstacleMap _map;
    private readonly DecoyMap _decoys;

    public TrackConfirmationTests()
    {
        _kit.View.Seconds = 0.1f;
        _track = new TargetTrack(_kit.Settings, _kit.CameraModel, _kit.View);
        _scrutiny = new TrackConfirmation(_kit.Settings, _track);
        _map = new ObstacleMap(_kit.CameraModel, _kit.View);
        _decoys = new DecoyMap(_kit.CameraModel, _kit.View, _map);
    }

    [Theory]
    [InlineData(0, 0.3f)]
    [InlineData(0.3f, 0)]
    public void What_moves_is_proven_and_its_velocity_known(float awayMps, float leftMps)
    {
        Assert.False(FindsStill(awayMps, leftMps, 15));

        Assert.True(_scrutiny.Confirmed);
        Assert.Equal(awayMps, _track.VelocityX, 0.05f);
        Assert.Equal(leftMps, _track.VelocityY, 0.05f);
    }

    [Fact]
    public void What_keeps_still_is_given_up()
    {
        Assert.True(FindsStill(0, 0, 50));
        Assert.False(_scrutiny.Confirmed || _scrutiny.Remembers);
    }

    [Fact]
    public void A_setting_lets_a_target_keep_still()
    {
        _kit.Settings.TrySet(Setting.IgnoreStill, 0);

        Assert.False(FindsStill(0, 0, 100));
        Assert.True(_scrutiny.Confirmed);
    }

    [Fact]
    public void No_speed_carries_over_from_the_chase_before()
    {
        _kit.Settings.TrySet(Setting.IgnoreStill, 0);
        float SpeedAfter(float leftMps, int ticks)
        {
            _track.Drop();
            _scrutiny.Reset();
            FindsStill(0, leftMps, ticks);
            return _scrutiny.LastSpeedMps;
        }

        float first = SpeedAfter(0.2f, 2);
        SpeedAfter(0.3f, 15);

        Assert.Equal(first, SpeedAfter(0.2f, 2));
    }

    [Fact]
    public void A_far_place_is_out_of_reach_until_the_target_could_have_got_there()
    {
        FindsStill(0, 0.3f, 15);
        Assert.False(_scrutiny.IsOutOfReach(_kit.Sighting(1, 0.3f)));
        Assert.True(_scrutiny.IsOutOfReach(_kit.Sighting(2, -1)));

        _scrutiny.Age(8000);
        Assert.False(_scrutiny.IsOutOfReach(_kit.Sighting(2, -1)));
    }

    [Fact]
    public void One_faint_frame_passes_and_many_do_not()
    {
        _track.IsNew = true;
        _scrutiny.FindsFaint(90);
        _track.IsNew = false;

        bool[] faint = [.. Enumerable.Range(0, 20).Select(_ => _scrutiny.FindsFaint(5))];

        Assert.Equal((false, true), (faint[0], faint[^1]));
    }

    [Fact]
    public void A_look_alike_is_known_by_its_place_and_put_on_the_map()
    {
        _decoys.Note(_kit.Sighting(1, 0.2f));

        Assert.True(_decoys.Find(_kit.Sighting(1.05f, 0.22f)) >= 0);
        Assert.Equal(-1, _decoys.Find(_kit.Sighting(1, -0.3f)));
        Assert.Equal(-1, _decoys.Find(_kit.Sighting(2.5f, 0.5f)));
        Assert.Equal(0, Assert.Single(_map.Obstacles, obstacle => obstacle.InUse).DistanceTo(1, 0.2f));
    }

    [Fact]
    public void A_look_alike_is_masked_then_only_known_then_forgotten()
    {
        Sighting decoy = _kit.Sighting(1, 0.2f);
        _decoys.Note(decoy);
        _decoys.Mask(_prior, 100);
        Assert.Equal(1, _prior.Ignored);
        Assert.Equal(_kit.CameraModel.ColumnOf(1, 0.2f), _prior.IgnoredColumns[0], 0.5f);

        _decoys.Mask(_prior, 5000);
        Assert.Equal((0, 0), (_prior.Ignored, _decoys.Find(decoy)));

        _decoys.Mask(_prior, 120_000);
        Assert.Equal(-1, _decoys.Find(decoy));
    }

    [Fact]
    public void One_look_alike_too_many_replaces_the_oldest()
    {
        Sighting[] decoys =
            [.. Enumerable.Range(0, VisionPrior.MostIgnored + 1).Select(index => _kit.Sighting(2.5f, (0.5f * index) - 1))];
        foreach (Sighting decoy in decoys)
        {
            _decoys.Note(decoy);
            _decoys.Mask(_prior, 100);
        }

        Assert.Equal(decoys[1..], decoys.Where(decoy => _decoys.Find(decoy) >= 0));
    }

    private bool FindsStill(float awayMps, float leftMps, int ticks) => Enumerable.Range(0, ticks).Any(tick =>
    {
        _track.Predict(_prior, 100);
        _scrutiny.Age(100);
        Sighting sighting = _kit.Sighting(0.8f + (awayMps * tick / 10), -0.2f + (leftMps * tick / 10));
        _track.Correct(sighting, 90, _track.Agrees(sighting));
        return _scrutiny.FindsStill(sighting, 90, wary: false);
    });
}
