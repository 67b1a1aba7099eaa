using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Baselines;

/// <summary>A rival that drives at what its tracker sees, and spins when that is nothing.</summary>
internal sealed class CameraRival(Scenario scenario, ITracker tracker) : IController
{
    private const float SpinRate = 1.8f;

    private readonly RivalDriver _driver = new(scenario.Robot);
    private readonly ColourModel? _colours = scenario.ColoursAreKnown
        ? new ColourModel(Yuv.From(scenario.Target.LowerColour), Yuv.From(scenario.Target.UpperColour))
        : null;

    private float? _heading;

    public float? Sighting => tracker.Sighting;

    public Duties Tick(SensorInputs inputs)
    {
        _driver.Update(inputs);
        if (inputs.HasFrame && _colours is not null)
            _heading = tracker.Follow(inputs.Frame, _colours, _driver.FrameHeading);
        return _heading is { } heading ? _driver.Toward(heading) : _driver.Spin(SpinRate);
    }
}
