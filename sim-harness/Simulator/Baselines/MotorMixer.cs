using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Baselines;

/// <summary>Turns a wanted speed and turn into duties, above the dead band. In a conflict the turn wins.</summary>
internal static class MotorMixer
{
    public static Duties For(RobotSpec robot, float speedMps, float turnRate)
    {
        float turnLimit = float.DegreesToRadians(MathF.Min(robot.TurnLimitDps, 180));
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
