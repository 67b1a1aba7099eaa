using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Tests.Link;

public sealed class LockstepTests
{
    private readonly RobotFixture _fixture = new();
    private int _steps;

    [Fact]
    public void The_robot_keeps_the_hosts_time_however_late_the_steps_come()
    {
        Begin(motors: false);
        foreach (int lateTicks in (int[])[0, 7, 0, 250, 3])
        {
            _fixture.Tick(lateTicks, heartbeats: false);
            int[] record = Step();
            Assert.Equal((100 * _steps, (int)StopReason.None), (record[Field.TimeMs], record[Field.StopReason]));
        }
    }

    [Fact]
    public void A_step_sent_again_gets_the_same_record_and_runs_no_tick()
    {
        Begin(motors: false);
        int[] record = Step();
        _fixture.Heard.Clear();
        _fixture.Receive(StepPacket());
        _fixture.Tick(heartbeats: false);
        Assert.Equal(Orders.Armed, record[Field.Orders]);
        Assert.Equal(record, Wire.Unpack(Assert.Single(_fixture.Heard).Payload.AsSpan(1)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_real_motors_run_only_if_asked_for_and_while_the_host_is_heard(bool motors)
    {
        Begin(motors);
        Step();
        int[] record = Step();
        Assert.NotEqual(0, record[Field.LeftDuty]);
        Assert.Equal(motors ? (record[Field.LeftDuty], record[Field.RightDuty]) : (0, 0), _fixture.Motors);
        _fixture.Tick(3, heartbeats: false);
        Assert.Equal((0, 0), _fixture.Motors);
    }

    [Theory]
    [InlineData("end")]
    [InlineData("hello")]
    [InlineData("button")]
    [InlineData("silence")]
    public void However_it_ends_the_robot_is_disarmed_and_has_its_own_settings_and_advisors(string ending)
    {
        _fixture.Robot.Settings.TrySet(Setting.CoastMs, 777);
        _fixture.Robot.Dea.Decide(10, 20, 30);
        _fixture.Robot.Dea.Learn(Policy.Predicted, lateness: 0);
        byte[] learned = Learned(_fixture.Robot);

        Begin(motors: true);
        Assert.Equal(Learned(new Robot(new RobotSettings())), Learned(_fixture.Robot));
        Assert.Equal(Status.Ok, _fixture.Ask(PacketKind.SetSetting, [.. Wire.Short(Setting.CoastMs), .. Wire.Int(1)]));
        Assert.Equal(Status.InLockstep, _fixture.Ask(PacketKind.Save));

        if (ending == "button") _fixture.Link.PressButton();
        else if (ending == "silence") _fixture.Tick(302, heartbeats: false);
        else _fixture.Ask(ending == "end" ? PacketKind.EndLockstep : PacketKind.Hello);
        Assert.Equal((false, ArmedBy.Nobody), (_fixture.Link.InLockstep, _fixture.Robot.Supervisor.ArmedBy));
        Assert.Equal(777, _fixture.Robot.Settings.Values[Setting.CoastMs]);
        Assert.Equal(learned, Learned(_fixture.Robot));

        // A host that did not end it still believes that the robot is simulated.
        Assert.Equal(ending is "button" or "silence" ? Status.NoSession : Status.Ok, _fixture.Ask(PacketKind.Arm, 0));
    }

    private static byte[] Learned(Robot robot)
    {
        byte[] bytes = new byte[AdvisorFormat.MaxBytes];
        return bytes[..robot.Dea.Export(bytes, 0)];
    }

    private void Begin(bool motors)
    {
        Assert.Equal(Status.Ok, _fixture.Ask(PacketKind.BeginLockstep, motors ? (byte)1 : (byte)0));
        _fixture.Ask(PacketKind.Arm, 0);
    }

    private byte[] StepPacket() =>
        Wire.Encode(
            PacketKind.Step,
            100 + _steps,
            Wire.Step(new SensorInputs { TimeMs = 100 * _steps, HasFrame = true, BatteryMillivolts = 7400 }));

    /// <summary>Leaves the fixture's own clock as on a board, where the injected time does not set it.</summary>
    private int[] Step()
    {
        _steps++;
        int ownTimeMs = _fixture.SensorInputs.TimeMs;
        Assert.Null(_fixture.Send(StepPacket()));
        _fixture.Link.Tick(_fixture.SensorInputs);
        _fixture.SensorInputs.TimeMs = ownTimeMs;
        return Wire.Unpack(_fixture.Heard[^1].Payload.AsSpan(1));
    }
}
