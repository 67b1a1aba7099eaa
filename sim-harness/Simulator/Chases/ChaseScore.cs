using BioTrack.Simulator.World;

namespace BioTrack.Simulator.Chases;

/// <summary>Follows a world up to the last capture or the time limit, either of which may fall within a tick.</summary>
internal sealed class ChaseScore : IDisposable
{
    private readonly Simulation _world;
    private readonly long _limitMs;
    private readonly int[] _collisions;
    private readonly List<long> _spellsMs = [];
    private bool _wasSeen, _wasHidden;

    public ChaseScore(Simulation world)
    {
        (_world, _limitMs) = (world, (long)Math.Round(world.Scenario.TimeLimitS * 1000.0));
        _collisions = new int[world.Robots.Length];
        world.Stepped += Update;
    }

    public bool Captured { get; private set; }
    public long TimeMs { get; private set; }

    /// <summary>For each robot.</summary>
    public IReadOnlyList<int> Collisions => _collisions;

    /// <summary>
    /// Each unbroken time for which boxes hid every target from every robot, after one was first in view.
    /// </summary>
    public IReadOnlyList<long> SpellsMs => _spellsMs;

    public bool IsFinal => Captured || TimeMs == _limitMs;

    public void Dispose() => _world.Stepped -= Update;

    private void Update()
    {
        if (IsFinal) return;
        (Captured, TimeMs) = (_world.CapturedMs <= _limitMs, Math.Min(_world.TimeMs, _limitMs));
        bool hidden = true;
        foreach (SimulatedRobot robot in _world.Robots)
        {
            _collisions[robot.Index] = robot.Chassis.Collisions.Count;
            _wasSeen |= robot.Sight.InView;
            for (int at = 0; at < _world.TargetsInArena.Count; at++)
                hidden &= robot.Sights[_world.TargetsInArena[at]].Hidden;
        }

        hidden &= _wasSeen;
        if (hidden && !_wasHidden) _spellsMs.Add(0);
        if (hidden) _spellsMs[^1] += Simulation.ActorStepMs;
        _wasHidden = hidden;
    }
}
