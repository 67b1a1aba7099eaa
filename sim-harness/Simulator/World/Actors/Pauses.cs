using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Actors;

/// <summary>
/// When a target rests. It moves and pauses by turns, and the seed decides how far through it starts.
/// </summary>
internal sealed class Pauses(TargetSpec spec, int seed)
{
    private readonly float _cycleS = spec.MoveS + spec.PauseS;
    private readonly float _start = new SeededRandom(seed, "pauses").Between(0, 1);

    public bool IsPaused(long timeMs) => ((timeMs / 1000.0) + (_start * _cycleS)) % _cycleS > spec.MoveS;
}
