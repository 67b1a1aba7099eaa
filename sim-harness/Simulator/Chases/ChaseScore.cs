using BioTrack.Simulator.World;

namespace BioTrack.Simulator.Chases;

/// <summary>Follows a world up to the moment of the capture or the time limit, which may fall within a tick.</summary>
internal sealed class ChaseScore : IDisposable
{
    private readonly Simulation _world;
    private readonly long _limitMs;
    private readonly List<long> _spellsMs = [];
    private bool _wasHidden;

    public ChaseScore(Simulation world)
    {
        (_world, _limitMs) = (world, (long)Math.Round(world.Scenario.TimeLimitS * 1000.0));
        world.Stepped += Update;
    }

    public bool Captured { get; private set; }
    public long TimeMs { get; private set; }
    public int Collisions { get; private set; }
    public long HiddenMs { get; private set; }

    /// <summary><see cref="HiddenMs"/> in its unbroken parts.</summary>
    public IReadOnlyList<long> SpellsMs => _spellsMs;

    public bool IsFinal => Captured || TimeMs == _limitMs;

    public void Dispose() => _world.Stepped -= Update;

    private void Update()
    {
        if (IsFinal) return;
        (Captured, TimeMs) = (_world.Sight.CapturedMs <= _limitMs, Math.Min(_world.TimeMs, _limitMs));
        long addedMs = _world.Sight.HiddenMs - HiddenMs;
        if (addedMs > 0 && _wasHidden) _spellsMs[^1] += addedMs;
        else if (addedMs > 0) _spellsMs.Add(addedMs);
        (Collisions, HiddenMs, _wasHidden) = (_world.Robot.Collisions.Count, _world.Sight.HiddenMs, addedMs > 0);
    }
}
