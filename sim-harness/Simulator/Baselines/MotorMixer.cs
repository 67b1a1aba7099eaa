using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Baselines;

/// <summary>Turns a wanted speed and turn into duties, above the dead band. In a conflict the turn wins.</summary>
internal static class MotorMixer
{
    // Where the motors could turn faster, the picture would smear and the delays would overshoot.
    private const float MostTurnDps = 180;

    // No tick may turn the robot by more than this fraction of its error, or a slow camera would set it swinging.
    private const float MostCorrectionPerTick = 0.55f;

    /// <summary>Of the top speed: all of it within half a radian of the course, and none beyond 76°.</summary>
    public static float SpeedFraction(float headingError) => Math.Clamp(1.6f - (1.2f * MathF.Abs(headingError)), 0, 1);

    public static float TurnGain(float wanted, float intervalMs) =>
        MathF.Min(wanted, MostCorrectionPerTick * 1000 / intervalMs);

    public static Duties For(RobotSpec robot, float speedMps, float turnRate)
    {
        float turnLimit = float.DegreesToRadians(MathF.Min(robot.TurnLimitDps, MostTurnDps));
        float spinMps = MathF.Min(MathF.Abs(turnRate), turnLimit) * Chassis.WheelTrackM / 2 / (1 - robot.Slip);
        float spareMps = MathF.Max(0, robot.TopSpeedMps - spinMps);
        float forwardMps = Math.Clamp(speedMps, -spareMps, spareMps);
        spinMps = MathF.CopySign(spinMps, turnRate);
        return new Duties(Duty(robot, forwardMps - spinMps), Duty(robot, forwardMps + spinMps));
    }

    private static int Duty(RobotSpec robot, float speedMps)
    {
        float fraction = MathF.Min(1, MathF.Abs(speedMps) / robot.TopSpeedMps);
        return Math.Sign(speedMps) * (int)(1000 * (robot.DeadBand + ((1 - robot.DeadBand) * fraction)));
    }
}
