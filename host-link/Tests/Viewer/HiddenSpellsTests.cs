using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Viewer.Analysis;

namespace BioTrack.HostLink.Tests.Viewer;

public sealed class HiddenSpellsTests
{
    [Theory]
    [InlineData("0.0 s", new double[0])]
    [InlineData("0.9 s", new[] { 9.0 })]
    [InlineData("4.1 s", new[] { 5.0, 9 })]
    [InlineData("7.0 s", new[] { 0.0, 5, 9 })]
    public void A_log_of_the_first_release_counts_the_last_spells_up_to_its_figure(string stated, double[] starts)
    {
        var spells = new HiddenSpells();
        foreach ((int second, char state) in "###..###.#.".Index()) spells.Add(state == '#', second);

        IReadOnlyList<HiddenSpell> scored =
            spells.ScoredAsIn(new OutcomeEntry(true, 10) { Facts = [new Fact("Behind boxes", stated)] });

        Assert.Equal([(0, 3), (5, 8), (9, 10)], scored.Select(spell => (spell.FromS, spell.ToS)));
        Assert.Equal(starts, scored.Where(spell => spell.IsScored).Select(spell => spell.FromS));
    }
}
