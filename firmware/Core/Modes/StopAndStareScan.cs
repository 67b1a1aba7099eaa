using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Navigation;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>Turn, then look: ESTMD sees motion best from a robot that stands.</summary>
internal sealed class StopAndStareScan(RobotSettings settings, StateEstimator estimator, HeadingController controller)
{
    /// <summary>The turn ends within this angle of its heading.</summary>
    private const float NearEnough = 0.15f;

    /// <summary>From the order to halt until a frame shows the robot at rest.</summary>
    private const int SettleMs = 200;

    /// <summary>The extra wait after a response, for the fovea to inspect it or ESTMD to repeat it.</summary>
    private const int PatienceMs = 400, MostCues = 3;

    public bool Watching;

    private readonly int[] _settings = settings.Values;
    private readonly StateEstimator _estimator = estimator;
    private readonly HeadingController _controller = controller;
    private float _heading;
    private int _leftMs, _lookMs, _cues;

    /// <param name="looks">How many times the usual while to watch for.</param>
    public void Begin(float heading, int looks)
    {
        _heading = heading;
        _lookMs = looks * _settings[Setting.LookMs];
        Watching = false;
    }

    /// <summary>False once this direction has shown nothing.</summary>
    public bool Step(Measurements seen)
    {
        Odometry odometry = _estimator.Odometry;
        if (!Watching)
        {
            Turn(odometry);
            return true;
        }

        _leftMs -= odometry.ElapsedMs;
        if (seen.MotionResponse != 0 && _cues++ < MostCues && _leftMs < PatienceMs) _leftMs = PatienceMs;
        return Watching = _leftMs > 0;
    }

    /// <summary>The turn need not be exact, so it runs at full rate and ends with one jab of the brakes.</summary>
    private void Turn(Odometry odometry)
    {
        if (Scalar.Abs(_controller.Face(_heading)) > NearEnough)
        {
            _controller.TurnRate *= 3;
            return;
        }

        _controller.Halt();
        Watching = true;
        _cues = 0;
        _leftMs = _lookMs + (Scalar.Abs(odometry.Turn) + Scalar.Abs(odometry.TravelM) > 0.005f ? SettleMs : 0);
    }
}
