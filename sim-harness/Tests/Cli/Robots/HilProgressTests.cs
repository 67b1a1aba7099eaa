using BioTrack.Cli.Commands.Robots;

namespace BioTrack.Sim.Tests.Cli.Robots;

public sealed class HilProgressTests
{
    [Fact]
    public void With_no_terminal_a_line_every_ten_seconds_gives_the_pace_and_the_time_left()
    {
        using var notes = new StringWriter();
        var progress = new HilProgress(notes, hasBar: false, new QuarterSecondSteps());
        for (int tick = 1; tick <= 50; tick++) progress.Tick(tick / 205.0);
        Assert.Equal("41 ticks at 0.25 s each, 20% done, at most 41 s left.", notes.ToString().Trim());
    }

    private sealed class QuarterSecondSteps : TimeProvider
    {
        private long _now;

        public override long TimestampFrequency => 4;

        public override long GetTimestamp() => ++_now;
    }
}
