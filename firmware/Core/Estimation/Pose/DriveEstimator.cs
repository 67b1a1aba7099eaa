using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Pose;

/// <summary>
/// Learns the motors' lag, notices a stall, and says how the robot moves now and how far it would coast.
/// </summary>
internal sealed class DriveEstimator(RobotSettings settings, DriveState state)
{
    /// <summary>
    /// An order acts when the tick's work is done, which is planned to take this long. A faster board shows as less
    /// lag, and only the sum of the two matters.
    /// </summary>
    private const float PlannedDelayS = 0.08f, LongestDelayS = 0.3f;

    private const float LeastLagS = 0.01f, MostLagS = 0.5f;

    /// <summary>
    /// The fraction of an error in the lag that one change of speed corrects, and the most in seconds.
    /// </summary>
    private const float LagGain = 0.2f, MostLagStepS = 0.01f;

    /// <summary>A change of speed much under 0.1 m/s says little of the lag. This is its square.</summary>
    private const float LeastChangeSquared = 0.01f;

    private readonly int[] _settings = settings.Values;
    private readonly DriveState _state = state;
    private readonly MotorEstimator _left = new(settings.Values, state.Left),
        _right = new(settings.Values, state.Right);
    private readonly StepResponse _response = new();
    private float _previousSeconds;

    /// <summary>The settings that the learning began from, packed into one number.</summary>
    private long _figures;

    /// <summary>A new figure for the motors replaces what was learned from the old one.</summary>
    public void Configure()
    {
        int[] settings = _settings;
        long figures = settings[Setting.FullSpeedMmps] + ((long)settings[Setting.DeadBandPermille] << 16)
            + ((long)settings[Setting.MotorLagMs] << 32);
        if (figures == _figures) return;
        _figures = figures;
        _state.Left.Gain = _state.Right.Gain = 1;
        _state.Left.DeadBandPermille = _state.Right.DeadBandPermille = settings[Setting.DeadBandPermille];
        _state.LagS = settings[Setting.MotorLagMs] * 0.001f;
    }

    /// <summary>Forgets all. <see cref="Configure"/> must follow.</summary>
    public void Reset()
    {
        _left.Reset();
        _right.Reset();
        _figures = 0;
        _previousSeconds = _state.StalledMs = 0;
    }

    /// <param name="ordered">What the tick before put out.</param>
    public void Update(RobotState robot, MotorOutput ordered, int lastTickMs)
    {
        DriveState state = _state;
        float seconds = robot.Seconds;
        _response.Update(
            seconds, _previousSeconds, Scalar.Clamp(lastTickMs * 0.001f, PlannedDelayS, LongestDelayS), state.LagS);
        _previousSeconds = seconds;
        int left = _left.Update(ordered.LeftPermille, _response, robot.LeftMps, seconds);
        int right = _right.Update(ordered.RightPermille, _response, robot.RightMps, seconds);
        if (left > 0 || right > 0) state.StalledMs += robot.ElapsedMs;
        else if (left < 0 || right < 0 || (ordered.LeftPermille == 0 && ordered.RightPermille == 0))
            state.StalledMs = 0;
        if (state.StalledMs == 0) LearnLag(seconds);

        float grip = 1 - (_settings[Setting.SlipPercent] * 0.01f),
            perTrack = grip * 1000 / _settings[Setting.WheelTrackMm];
        float leftM = _left.CoastM(_response, state.LagS), rightM = _right.CoastM(_response, state.LagS);
        state.CoastM = 0.5f * grip * (leftM + rightM);
        state.CoastTurn = perTrack * (rightM - leftM);
        float leftMps = _left.SpeedMps, rightMps = _right.SpeedMps;
        state.SpeedMps = 0.5f * grip * (leftMps + rightMps);
        state.TurnRate = perTrack * (rightMps - leftMps);
    }

    /// <summary>
    /// Whether what has been learned is so far from the settings that `doctor` should measure them again.
    /// </summary>
    public bool IsFarFromSettings()
    {
        const float GainTolerance = 0.3f, DeadBandTolerance = 120, LagToleranceS = 0.08f;
        DriveState state = _state;
        float deadBand = (0.5f * (state.Left.DeadBandPermille + state.Right.DeadBandPermille))
            - _settings[Setting.DeadBandPermille];
        return (0.5f * (state.Left.Gain + state.Right.Gain)) - 1 is > GainTolerance or < -GainTolerance
            || deadBand is > DeadBandTolerance or < -DeadBandTolerance
            || state.LagS - (_settings[Setting.MotorLagMs] * 0.001f) is > LagToleranceS or < -LagToleranceS;
    }

    private void LearnLag(float seconds)
    {
        float leadS = seconds * (_left.LeadOverModel + _right.LeadOverModel)
            / (LeastChangeSquared + _left.ChangeSquared + _right.ChangeSquared);
        float step = Scalar.Clamp(LagGain * leadS, -MostLagStepS, MostLagStepS);
        _state.LagS = Scalar.Clamp(_state.LagS - step, LeastLagS, MostLagS);
    }
}
