using BioTrack.Core.Common;
using BioTrack.Core.Modes;

namespace BioTrack.Firmware.Tests.Modes;

public class ModeTransitionsTests
{
    [Fact]
    public void These_are_all_the_changes_of_mode()
    {
        string[] expected =
        [
            "Search: Stalled > BackOff, Sighted > Pursue, OccluderChosen > Encircle",
            "Pursue: Stalled > BackOff, Dismissed > Search, Reached > Captured, Hidden > Recover, Finished > Search",
            "Recover: Stalled > BackOff, Sighted > Pursue, OccluderChosen > Encircle, Finished > Search",
            "Encircle: Stalled > BackOff, Sighted > Pursue, Finished > Search",
            "Captured: Stalled > BackOff, Dismissed > Search, Escaped > Pursue, Finished > Search",
            "BackOff: Finished > Search",
        ];

        var changes =
            from mode in Enum.GetValues<Mode>()
            from happened in Enum.GetValues<ModeEvent>()
            let next = ModeTransitions.Next(mode, happened, Mode.Search)
            where next != mode
            group $"{happened} > {next}" by mode;

        Assert.Equal(expected, changes.Select(row => $"{row.Key}: {string.Join(", ", row)}"));
    }

    [Fact]
    public void After_a_look_alike_the_interrupted_mode_goes_on() =>
        Assert.Equal(Mode.Encircle, ModeTransitions.Next(Mode.Pursue, ModeEvent.Dismissed, Mode.Encircle));
}
