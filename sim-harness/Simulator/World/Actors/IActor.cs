namespace BioTrack.Simulator.World.Actors;

/// <summary>Something that moves a body of its own accord.</summary>
internal interface IActor
{
    const float StepS = Simulation.ActorStepMs / 1000f;

    /// <summary>Actors move at every step, but plan only this often.</summary>
    const int PlanMs = 100;

    void Step();
}
