using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Pose;

/// <summary>Where the robot is by its wheels, in metres and radians from where it was armed.</summary>
internal sealed class Odometry(RobotSettings settings)
{
    /// <summary>A longer gap between ticks, or none at all, is a jump of the clock and not time that passed.</summary>
    private const int LongestTickMs = 1000;

    /// <summary>No wheel goes this far in a tick, so its counter jumped. The turn is too large to wrap.</summary>
    private const float FarthestTickM = 5;

    public float X, Y, Heading, Cos = 1, Sin;

    /// <summary>Since the tick before.</summary>
    public float Seconds, TravelM, Turn;

    /// <summary>The turn that unequal slip adds for each metre driven, as the camera last showed it.</summary>
    public float Veer;

    public int ElapsedMs;

    /// <summary>The speed of each tread.</summary>
    public float LeftMps, RightMps;

    private readonly int[] _settings = settings.Values;
    private int _timeMs, _leftCount, _rightCount;
    private bool _started;

    public void Reset()
    {
        X = Y = Heading = Sin = Veer = 0;
        Cos = 1;
        _started = false;
    }

    public void Update(SensorInputs inputs)
    {
        int[] settings = _settings;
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

        ElapsedMs = continues ? elapsedMs : Robot.TickMs;
        float seconds = Seconds = ElapsedMs * 0.001f, grip = 1 - (settings[Setting.SlipPercent] * 0.01f);
        LeftMps = leftM / seconds;
        RightMps = rightM / seconds;
        TravelM = (leftM + rightM) * 0.5f * grip;
        Turn = ((rightM - leftM) * grip * 1000 / settings[Setting.WheelTrackMm]) + (Veer * TravelM);

        // Half the way along the old heading and half along the new is close to the arc.
        float halfM = TravelM * 0.5f, cos = Cos, sin = Sin;
        Rotate(Turn);
        X += halfM * (cos + Cos);
        Y += halfM * (sin + Sin);
    }

    public void Rotate(float angle)
    {
        float heading = Heading = Angle.Wrap(Heading + angle);
        Cos = Angle.Cos(heading);
        Sin = Angle.Sin(heading);
    }
}
