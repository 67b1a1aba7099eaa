using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Pose;

/// <summary>Dead reckoning from the encoders, with the heading corrected by how far the picture really slid.</summary>
internal sealed class Odometry(RobotSettings settings, RobotState state)
{
    /// <summary>A longer gap between ticks, or none at all, is a jump of the clock and not time that passed.</summary>
    private const int LongestTickMs = 1000;

    /// <summary>What such a jump, or the first tick, is taken to have lasted.</summary>
    private const int NominalTickMs = 100;

    /// <summary>No wheel goes this far in a tick, so its counter jumped. The turn is too large to wrap.</summary>
    private const float FarthestTickM = 5;

    /// <summary>
    /// The usual interval follows a longer one faster than a shorter, since too high a gain does more harm.
    /// </summary>
    private const float IntervalRise = 0.5f, IntervalFall = 0.2f;

    /// <summary>Slip changes within about this time. One sight of it is taken at this weight, up to the last.</summary>
    private const float DriftMemoryS = 0.75f, DriftGain = 0.8f, MostDriftPerM = 0.8f;

    /// <summary>Over a shorter way, an error in the turn says nothing of drift.</summary>
    private const float LeastDriftTravelM = 0.015f;

    private readonly int[] _settings = settings.Values;
    private readonly RobotState _state = state;
    private int _timeMs, _leftCount, _rightCount;
    private bool _started;

    public void Reset()
    {
        RobotState state = _state;
        state.X = state.Y = state.Heading = state.Sin = state.DriftPerM = 0;
        state.Cos = 1;
        state.UsualSeconds = NominalTickMs * 0.001f;
        _started = false;
    }

    public void Update(SensorInputs inputs)
    {
        int[] settings = _settings;
        RobotState state = _state;
        int elapsedMs = inputs.TimeMs - _timeMs;
        bool continues = _started && elapsedMs is > 0 and <= LongestTickMs;
        float metresPerCount = continues ? 1f / settings[Setting.CountsPerMetre] : 0;
        float leftM = (inputs.LeftCount - _leftCount) * metresPerCount;
        float rightM = (inputs.RightCount - _rightCount) * metresPerCount;
        if ((leftM * leftM) + (rightM * rightM) > FarthestTickM * FarthestTickM) leftM = rightM = 0;
        _timeMs = inputs.TimeMs;
        _leftCount = inputs.LeftCount;
        _rightCount = inputs.RightCount;
        _started = true;

        state.ElapsedMs = continues ? elapsedMs : NominalTickMs;
        float seconds = state.Seconds = state.ElapsedMs * 0.001f, grip = 1 - (settings[Setting.SlipPercent] * 0.01f);
        state.UsualSeconds +=
            (seconds - state.UsualSeconds) * (seconds > state.UsualSeconds ? IntervalRise : IntervalFall);
        state.LeftMps = leftM / seconds;
        state.RightMps = rightM / seconds;
        state.TravelM = (leftM + rightM) * 0.5f * grip;
        state.Turn =
            ((rightM - leftM) * grip * 1000 / settings[Setting.WheelTrackMm]) + (state.DriftPerM * state.TravelM);
        state.DriftPerM *= DriftMemoryS / (DriftMemoryS + seconds);

        // Half the way along the old heading and half along the new is close to the arc.
        float halfM = state.TravelM * 0.5f, cos = state.Cos, sin = state.Sin;
        Rotate(state.Turn);
        state.X += halfM * (cos + state.Cos);
        state.Y += halfM * (sin + state.Sin);
    }

    /// <summary>Adds a turn that the encoders missed over a length of travel.</summary>
    public void CorrectHeading(float angle, float travelM)
    {
        Rotate(angle);
        if (travelM < LeastDriftTravelM) return;
        _state.DriftPerM =
            Scalar.Clamp(_state.DriftPerM + (DriftGain * angle / travelM), -MostDriftPerM, MostDriftPerM);
    }

    private void Rotate(float angle)
    {
        RobotState state = _state;
        float heading = state.Heading = Angle.Wrap(state.Heading + angle);
        state.Cos = Angle.Cos(heading);
        state.Sin = Angle.Sin(heading);
    }
}
