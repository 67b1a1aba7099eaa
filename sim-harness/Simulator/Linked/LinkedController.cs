using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;

namespace BioTrack.Simulator.Linked;

/// <summary>A robot at the far end of a link, in lockstep. Closing the client ends lockstep.</summary>
internal sealed class LinkedController : IController
{
    private readonly RobotClient _robot;
    private bool _armed;

    /// <param name="settings">Those that the robot's firmware lacks are left out.</param>
    public LinkedController(RobotClient robot, RobotSettings settings, bool drivesMotors, int maxBaud)
    {
        _robot = robot;
        robot.BeginLockstep(drivesMotors, maxBaud);
        foreach ((int setting, int value) in robot.ReadSettings().Index())
            if (value != settings.Values[setting]) robot.Set(setting, settings.Values[setting]);
    }

    public int[] Telemetry { get; } = new int[Field.Count];

    public float? Sighting => FirmwareController.SightingIn(Telemetry);

    /// <summary>Before the first tick only, since a robot moves its advisors only at rest.</summary>
    public byte[]? Learned
    {
        get => _robot.ExportAdvisors();
        set
        {
            if (value is not null) _robot.ImportAdvisors(value);
        }
    }

    public void ArmAtNextTick() => _armed = false;

    public Duties Tick(SensorInputs inputs)
    {
        if (!_armed) _robot.Arm();
        _armed = true;
        _robot.Step(inputs).CopyTo(Telemetry, 0);
        return new Duties(Telemetry[Field.LeftDuty], Telemetry[Field.RightDuty]);
    }
}
