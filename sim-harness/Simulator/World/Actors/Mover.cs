namespace BioTrack.Simulator.World.Actors;

/// <summary>A moving object that roams at random and takes no interest in the chase.</summary>
internal sealed class Mover(Simulation world, Body body, SeededRandom random) : IActor
{
    private readonly Steering _steering = new(world, body, random);

    public void Step()
    {
        if (world.TimeMs % IActor.PlanMs == 0) _steering.Aim(_steering.Wander());
        body.MoveTo(_steering.Next(world.Scenario.Others.SpeedMps), IActor.StepS);
    }
}
