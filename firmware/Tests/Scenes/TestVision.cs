using BioTrack.Core.Common;
using BioTrack.Core.Perception;

namespace BioTrack.Firmware.Tests.Scenes;

/// <summary>The vision pipeline alone, shown frames with a little noise.</summary>
internal sealed class TestVision
{
    private readonly Random _noise = new(1);
    private readonly TestSetup _setup;
    private readonly VisionPipeline _pipeline;

    public TestVision(TestSetup setup)
    {
        _setup = setup;
        _pipeline = new VisionPipeline(setup.Settings, setup.Camera);
        _pipeline.Reset();
        _pipeline.Configure();
    }

    public Measurements See(Picture picture, VisionPrior? prior = null, bool staring = false)
    {
        var inputs = new SensorInputs { Frame = picture.Frame(_noise), HasFrame = true };
        _pipeline.See(inputs, prior ?? _setup.Prior(), staring, overloaded: false);
        return _pipeline.Output;
    }

    /// <summary>Searches until the fovea has inspected something, for as long as a spin keeps it in view.</summary>
    public Measurements Search(Picture picture)
    {
        Measurements seen = See(picture);
        for (int frame = 1; frame < 4 && seen.FoveaWidth == 0; frame++) seen = See(picture);
        return seen;
    }
}
