using System.Globalization;
using BioTrack.HostLink.Logs;

namespace BioTrack.HostLink.Viewer.Analysis;

/// <param name="IsScored">False for a spell that came before the target was first in view.</param>
internal sealed record HiddenSpell(double FromS, double ToS, bool IsScored = true);

/// <summary>The times for which obstacles covered the target, from every truth entry of a log.</summary>
internal sealed class HiddenSpells
{
    /// <summary>Where the first release's logs state the hidden time.</summary>
    private const string ReleasedFactName = "Behind boxes";

    private readonly List<HiddenSpell> _spells = [];
    private bool _wasHidden;

    public void Add(bool hidden, double timeS)
    {
        if (_wasHidden) _spells[^1] = _spells[^1] with { ToS = timeS };
        else if (hidden) _spells.Add(new HiddenSpell(timeS, timeS));
        _wasHidden = hidden;
    }

    /// <summary>
    /// A chase's hidden time counts from when the target was first in view, which a log does not record. No spell
    /// spans that moment, so those that count are the last ones: as many as add up to the outcome's figure.
    /// </summary>
    public IReadOnlyList<HiddenSpell> ScoredAsIn(OutcomeEntry? outcome)
    {
        if (HiddenTimeS(outcome) is not { } remainingS) return _spells;
        int first = _spells.Count;
        for (; first > 0 && remainingS >= LengthS(_spells[first - 1]) / 2; first--)
            remainingS -= LengthS(_spells[first - 1]);
        return [.. _spells.Select((spell, index) => spell with { IsScored = index >= first })];
    }

    /// <summary>The hidden time that an outcome states, if it does.</summary>
    public static double? HiddenTimeS(OutcomeEntry? outcome)
    {
        if (outcome?.HiddenS is { } hiddenS) return hiddenS;
        string? stated = outcome?.Facts.FirstOrDefault(fact => fact.Name == ReleasedFactName)?.Value;
        return double.TryParse(stated?.TrimEnd(' ', 's'), CultureInfo.InvariantCulture, out double seconds)
            ? seconds
            : null;
    }

    private static double LengthS(HiddenSpell spell) => spell.ToS - spell.FromS;
}
