using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Viewer.Analysis;

namespace BioTrack.HostLink.Tests.Viewer;

public sealed class TickAnnotatorTests
{
    private readonly TickAnnotator _annotator = new();
    private readonly int[] _values = new int[Field.Count];
    private long _number;

    [Theory]
    [InlineData(ArmedBy.Host, 100, Field.X, 50, false)]
    [InlineData(ArmedBy.Button, 5000, Field.X, 1000, false)]
    [InlineData(ArmedBy.Host, 100, Field.ArmedBy, (int)ArmedBy.Nobody, false)]
    [InlineData(ArmedBy.Host, 100, Field.Orders, Orders.Armed, true)]
    [InlineData(ArmedBy.Nobody, 100, Field.ArmedBy, (int)ArmedBy.Button, true)]
    [InlineData(ArmedBy.Host, -50, Field.X, 0, true)]
    [InlineData(ArmedBy.Host, 9000, Field.StopReason, (int)StopReason.Boot, true)]
    [InlineData(ArmedBy.Nobody, 9000, Field.X, 50, true)]
    [InlineData(ArmedBy.Host, 100, Field.X, 1000, true)]
    internal void A_new_path_starts_just_where_the_odometry_frame_may_have_moved(
        ArmedBy before, int elapsedMs, int field, int value, bool startsAnew)
    {
        TickAnnotation first = Next(100, (Field.ArmedBy, (int)before));

        Assert.Equal(startsAnew, Next(elapsedMs, (field, value)).Path != first.Path);
    }

    [Fact]
    public void A_disarmed_robots_estimate_counts_only_while_it_sees_the_target()
    {
        Assert.False(Next(100, (Field.HasTarget, 1)).HasEstimate);
        Assert.True(Next(100, (Field.Zone, (int)Zone.Fovea)).HasEstimate);
        Assert.True(Next(600, (Field.Zone, 0)).HasEstimate);
        Assert.False(Next(600).HasEstimate);
        Assert.True(Next(100, (Field.ArmedBy, (int)ArmedBy.Host)).HasEstimate);
    }

    [Fact]
    public void The_turn_since_the_frame_is_right_across_the_wrap_of_the_heading()
    {
        Next(100, (Field.Heading, 17_500), (Field.FrameAgeMs, 100));

        Assert.Equal(10, Next(200, (Field.Heading, -16_500)).TurnedDeg);
    }

    private TickAnnotation Next(int elapsedMs, params (int Field, int Value)[] changes)
    {
        _values[Field.TimeMs] += elapsedMs;
        foreach ((int field, int value) in changes) _values[field] = value;
        return _annotator.Annotate(new TickEntry(_number++, [.. _values])).Annotation;
    }
}
