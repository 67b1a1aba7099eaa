using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Core.Modes;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Simulator.Chases;

namespace BioTrack.Simulator.Baselines;

/// <summary>The real firmware, armed. It is given the sensor inputs and nothing else of the world.</summary>
internal sealed class FirmwareController : IController
{
    public FirmwareController(RobotSettings settings)
    {
        Robot = new Robot(settings);
        Robot.Arm(ArmedBy.Host);
    }

    public Robot Robot { get; }

    public int[] Telemetry => Robot.Telemetry.Values;

    public float? Sighting => SightingIn(Telemetry);

    public byte[]? Learned
    {
        get
        {
            byte[] buffer = new byte[AdvisorFormat.MaxBytes];
            return buffer[..Robot.Dea.Export(buffer, 0)];
        }

        set
        {
            if (value is not null && !Robot.Dea.Import(value, 0, value.Length))
                throw new ArgumentException("The ensemble refused the advisors.", nameof(value));
        }
    }

    /// <summary>The bearing of what the firmware is chasing or believes that it has caught.</summary>
    public static float? SightingIn(int[] telemetry) =>
        (Mode)telemetry[Field.Mode] is Mode.Pursue or Mode.Captured
            ? float.DegreesToRadians(telemetry[Field.Bearing] / 100f)
            : null;

    public Duties Tick(SensorInputs inputs)
    {
        Robot.Tick(inputs);
        return new Duties(Robot.LeftDutyPermille, Robot.RightDutyPermille);
    }
}
