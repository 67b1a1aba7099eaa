using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Estimation.Target;

/// <summary>Data association, from exact measurements by a robot that stands at the origin.</summary>
public class TargetEstimatorTests
{
    private readonly TestSetup _setup = new();
    private readonly SensorInputs _inputs = new();
    private readonly ModeStatus _mode = new() { Mode = Mode.Pursue };
    private readonly StateEstimator _estimator;
    private readonly TargetState _target;

    public TargetEstimatorTests()
    {
        _estimator = new StateEstimator(_setup.Settings, _setup.Camera);
        _estimator.Reset();
        _estimator.Configure();
        _target = _estimator.Output.Target;
    }

    [Theory]
    [InlineData(0, 0.2f, 65)]
    [InlineData(0, 0.2f, 250)]
    [InlineData(0.3f, 0, 100)]
    public void A_mover_is_confirmed_and_its_velocity_known(float awayMps, float leftMps, int frameMs)
    {
        for (int timeMs = 0; timeMs < 3000; timeMs += frameMs)
            See(0.6f + (awayMps * timeMs / 1000), leftMps * (timeMs - 1500) / 1000, frameMs);

        Assert.True(_target.Confirmed && _target.Approachable);
        Assert.Equal(awayMps, _target.VelocityX, 0.05f);
        Assert.Equal(leftMps, _target.VelocityY, 0.05f);
    }

    [Fact]
    public void What_keeps_still_is_rejected_until_the_search_wants_it()
    {
        for (int tick = 0; tick < 30; tick++) See(0.8f, 0.1f);
        Assert.Equal((false, Rejection.Still, 1), (_target.Seen, _target.Rejection, _target.StillMatches));

        _mode.WantsStillMatch = true;
        See(0.8f, 0.1f);
        Assert.True(_target.Seen && _target.Approachable);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(100, false)]
    public void A_far_place_is_out_of_reach_until_the_target_could_have_got_there(int ticksLater, bool rejected)
    {
        for (int tick = 0; tick < 15; tick++) See(0.8f, 0.025f * tick);
        for (int tick = 1; tick < ticksLater; tick++) Tick(new Measurements(), 100);

        See(2.2f, -1);

        Assert.Equal((!rejected, rejected ? Rejection.OutOfReach : Rejection.None), (_target.Seen, _target.Rejection));
    }

    private void See(float depthM, float leftM, int elapsedMs = 100)
    {
        static int Steps(float px) => (int)MathF.Round(px * Measurements.StepsPerPixel);
        CameraModel camera = _setup.Camera;
        var seen = new Measurements
        {
            Zone = Zone.Fovea,
            Resemblance = 90,
            Column = Steps(camera.ColumnOf(depthM, leftM)),
            Height = Steps(camera.TargetHeightPxM / depthM),
            Width = Steps(camera.TargetWidthPxM / depthM),
            Bottom = Steps(_setup.HorizonRow + (camera.TargetBottomPxM / depthM)),
        };
        Tick(seen, elapsedMs);
    }

    private void Tick(Measurements seen, int elapsedMs)
    {
        _inputs.TimeMs += elapsedMs;
        _estimator.Predict(_inputs, new MotorOutput(), _mode);
        _estimator.Correct(seen, _mode);
    }
}
