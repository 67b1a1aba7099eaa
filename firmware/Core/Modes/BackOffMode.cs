using BioTrack.Core.Common;

namespace BioTrack.Core.Modes;

/// <summary>Reverses from what stalled the wheels.</summary>
internal sealed class BackOffMode(StateEstimate state) : ModeController
{
    /// <summary>A shorter stall may be a motor that is slow to start.</summary>
    public const int AfterStalledMs = 250;

    /// <summary>Far enough to turn without touching again.</summary>
    private const int ReverseMs = 500;

    private const float ReverseMps = 0.3f;

    /// <summary>
    /// Wheels that are still stalled this long into it have met something behind, so the way out is ahead.
    /// </summary>
    private const int BlockedBehindMs = 700;

    private readonly StateEstimate _state = state;
    private int _elapsedMs, _movingMs;

    public override void Enter(Mode from) => _elapsedMs = _movingMs = 0;

    public override ModeEvent Step(NavigationGoal goal)
    {
        bool stalled = _state.Drive.StalledMs > 0;
        if (!stalled) _movingMs += _state.Robot.ElapsedMs;
        else if (_elapsedMs <= BlockedBehindMs) _elapsedMs += _state.Robot.ElapsedMs;
        if (_movingMs > ReverseMs) return ModeEvent.Finished;
        goal.Velocity(_elapsedMs > BlockedBehindMs ? ReverseMps : -ReverseMps, 0);
        return ModeEvent.None;
    }
}
