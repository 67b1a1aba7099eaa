using BioTrack.Core.Safety;

namespace BioTrack.Firmware.Tests.Safety;

public class LoadShedderTests
{
    private readonly LoadShedder _load = new();

    [Fact]
    public void Long_ticks_shed_work_and_slow_the_robot_until_they_pass() =>
        Assert.Equal([(false, 1), (true, 0.7f), (false, 1)], [After(40), After(200), After(40)]);

    [Fact]
    public void However_long_the_ticks_the_robot_keeps_two_fifths_of_its_speed() =>
        Assert.Equal(0.4f, After(short.MaxValue).SpeedFactor, 0.01f);

    private (bool Overloaded, float SpeedFactor) After(int tickMs)
    {
        for (int tick = 0; tick < 100; tick++) _load.Note(tickMs);
        return (_load.Overloaded, MathF.Round(_load.SpeedFactor, 3));
    }
}
