using System.Threading.Channels;
using BioTrack.MotionCapture.Live;

namespace BioTrack.Sim.Tests.Offline.MotionCapture.Live;

public class LiveOutputTests
{
    [Fact]
    public void A_client_that_stops_reading_is_cut_off_and_the_others_lose_nothing()
    {
        var events = new EventBroadcaster();
        (ChannelReader<byte[]> stalled, ChannelReader<byte[]> reading) = (events.Subscribe(), events.Subscribe());

        for (int sent = 0; sent < 2 * EventBroadcaster.MaxWaitingEvents; sent++)
        {
            events.Send([]);
            Assert.True(reading.TryRead(out _));
        }

        Assert.Equal(EventBroadcaster.MaxWaitingEvents, stalled.Count);
        while (stalled.TryRead(out _)) { }
        Assert.True(stalled.Completion.IsCompleted);
        Assert.False(reading.Completion.IsCompleted);
    }

    [Fact]
    public void The_quantiles_of_the_delay_are_at_most_one_percent_too_high()
    {
        var delays = new DelayHistogram();
        Assert.Null(delays.Summary());
        for (int ms = 1; ms <= 1000; ms++) delays.Add(ms);

        DelaySummary summary = delays.Summary()!;

        Assert.InRange(summary.Median, 500, 505);
        Assert.InRange(summary.P95, 950, 960);
        Assert.InRange(summary.P99, 990, 1000);
        Assert.Equal(1000, summary.Max);
    }
}
