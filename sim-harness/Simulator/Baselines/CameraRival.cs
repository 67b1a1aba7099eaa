using BioTrack.Core.Common;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Baselines;

/// <summary>A rival that drives at what its tracker sees, and spins when that is nothing.</summary>
internal sealed class CameraRival(Scenario scenario, ITracker tracker) : IController
{
    private readonly RivalDriver _driver = new(scenario);
    private readonly RivalView _view = new(scenario);
    private readonly ColourModel? _colours = ColourModel.For(scenario);

    private float? _heading;

    public float? Sighting => tracker.Seen is { } patch ? _view.BearingOf(patch.Centre.X) : null;

    public Duties Tick(SensorInputs inputs)
    {
        _driver.Update(inputs);
        if (inputs.HasFrame && _colours is not null) _heading = tracker.Follow(_driver.Frame, _view, _colours);
        return _heading is { } heading ? _driver.Toward(heading) : _driver.Spin();
    }
}
