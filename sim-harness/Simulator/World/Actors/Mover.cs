namespace BioTrack.Simulator.World.Actors;

/// <summary>A bystander that roams at random and takes no interest in the chase.</summary>
internal sealed class Mover(Simulation world, Body body, SeededRandom random) : IActor
{
    private readonly Steering _steering = new(world, body, random);

    public void Step()
    {
        if (world.TimeMs % IActor.ThinkMs == 0) _steering.Aim(_steering.Whim());
        body.MoveTo(_steering.Next(world.Scenario.Others.SpeedMps), IActor.StepS);
    }
}
