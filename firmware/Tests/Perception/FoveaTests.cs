using BioTrack.Core.Common;
using BioTrack.Core.Perception;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Perception.Obstacles;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Perception;

public class FoveaTests
{
    private readonly Kit _kit = new();
    private readonly Fovea _fovea;

    public FoveaTests() => _fovea = new Fovea(_kit.CameraModel, _kit.Look);

    [Theory]
    [InlineData(48, 4, 2)]
    [InlineData(30.4f, 8, -3)]
    [InlineData(70.7f, 16, 5)]
    [InlineData(10, 8, 2)]
    [InlineData(50, 30, -6)]
    public void It_finds_the_middle_from_a_guess_beside_it(float column, float heightPx, float offPx)
    {
        _fovea.Look(_kit.Target(column, heightPx).Frame(new Random(1)), column + offPx, heightPx);

        Assert.Equal(column, _fovea.Column, 0.5f + (0.1f * heightPx));
        Assert.InRange(_fovea.Resemblance, 0.75f, 1.001f);
    }

    [Theory]
    [InlineData(6, 0.8f)]
    [InlineData(6, 1.25f)]
    [InlineData(20, 0.8f)]
    [InlineData(20, 1.25f)]
    public void It_measures_the_size_whatever_was_guessed(float heightPx, float guessShare)
    {
        _fovea.Look(_kit.Target(48, heightPx).Frame(), 48, heightPx * guessShare);

        Assert.Equal(1, _fovea.HeightPx / heightPx, 0.1f);
        Assert.Equal(1, _fovea.WidthPx / (heightPx * _kit.CameraModel.Aspect), 0.25f);
    }

    [Fact]
    public void Resemblance_falls_as_a_box_covers_the_target()
    {
        float[] resemblances = [.. ((float[])[0, 0.6f, 0.8f, 1]).Select(hidden =>
        {
            _fovea.Look(Hidden(hidden), 48, 12);
            return _fovea.Resemblance;
        })];

        Assert.Equal(resemblances.Distinct().OrderDescending(), resemblances);
        Assert.True(resemblances[^1] * 100 < _kit[Setting.LostBelowPercent]);
    }

    [Fact]
    public void A_half_hidden_target_is_placed_by_its_free_side()
    {
        var boxes = new BoxDetector(_kit.CameraModel);
        boxes.Configure(_kit.Settings.Values);
        var follower = new FoveaTracker(_kit.Look, _fovea, boxes);
        _fovea.Look(Hidden(0), 48, 12);
        follower.Start();
        float whole = _fovea.Resemblance;

        Assert.False(follower.Follow(Hidden(0.45f), new VisionPrior { Column = 48, HeightPx = 12, SpreadPx = 12 }));

        Assert.Equal(48, _fovea.Column, 2f);
        Assert.True(_fovea.Resemblance < whole);
    }

    [Fact]
    public void Only_both_colours_in_their_order_resemble_the_target()
    {
        (Yuv, Yuv)[] wrongLooks = [(_kit.Lower, _kit.Upper), (_kit.Lower, _kit.Lower), (_kit.Upper, _kit.Upper)];
        foreach ((Yuv upper, Yuv lower) in wrongLooks)
        {
            _fovea.Look(new Picture().Stand(_kit.CameraModel, 48, 12, upper, lower).Frame(), 48, 12);
            Assert.True(_fovea.Resemblance * 100 < _kit[Setting.LostBelowPercent]);
        }
    }

    /// <summary>A target 12 pixels high in the middle, with a share of its width behind a box on the right.</summary>
    private byte[] Hidden(float share) =>
        _kit.Box(48 + ((0.5f - share) * 12 * _kit.CameraModel.Aspect), FrameFormat.Width, 0.4f, _kit.Target(48, 12)).Frame();
}
