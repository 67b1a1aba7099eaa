using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Tests.Link;

public sealed class LockstepTests
{
    private readonly Bench _bench = new();
    private int _steps;

    [Fact]
    public void The_robot_keeps_the_hosts_time_however_late_the_steps_come()
    {
        Begin(motors: false);
        foreach (int lateTicks in (int[])[0, 7, 0, 250, 3])
        {
            _bench.Tick(lateTicks, heartbeats: false);
            int[] record = Step();
            Assert.Equal((100 * _steps, (int)StopReason.None), (record[Field.TimeMs], record[Field.StopReason]));
        }
    }

    [Fact]
    public void A_step_sent_again_gets_the_same_record_and_runs_no_tick()
    {
        Begin(motors: false);
        int[] record = Step();
        _bench.Heard.Clear();
        _bench.Receive(StepPacket());
        _bench.Tick(heartbeats: false);
        Assert.Equal(Orders.Armed, record[Field.Orders]);
        Assert.Equal(record, Wire.Unpack(Assert.Single(_bench.Heard).Payload.AsSpan(1)));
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
        Assert.Equal(motors ? (record[Field.LeftDuty], record[Field.RightDuty]) : (0, 0), _bench.Motors);
        _bench.Tick(3, heartbeats: false);
        Assert.Equal((0, 0), _bench.Motors);
    }

    [Theory]
    [InlineData("end")]
    [InlineData("hello")]
    [InlineData("button")]
    [InlineData("silence")]
    public void However_it_ends_the_robot_is_disarmed_and_has_its_own_settings_and_advisors(string ending)
    {
        _bench.Robot.Settings.TrySet(Setting.CoastMs, 777);
        _bench.Robot.Dea.Decide(10, 20);
        _bench.Robot.Dea.Learn(regained: true);
        byte[] learned = Learned(_bench.Robot);

        Begin(motors: true);
        Assert.Equal(Learned(new Robot(new RobotSettings())), Learned(_bench.Robot));
        Assert.Equal(Status.Ok, _bench.Ask(PacketKind.SetSetting, [.. Wire.Short(Setting.CoastMs), .. Wire.Int(1)]));
        Assert.Equal(Status.InLockstep, _bench.Ask(PacketKind.Save));

        if (ending == "button") _bench.Link.PressButton();
        else if (ending == "silence") _bench.Tick(302, heartbeats: false);
        else _bench.Ask(ending == "end" ? PacketKind.EndLockstep : PacketKind.Hello);
        Assert.Equal((false, ArmedBy.Nobody), (_bench.Link.InLockstep, _bench.Robot.Supervisor.ArmedBy));
        Assert.Equal(777, _bench.Robot.Settings.Values[Setting.CoastMs]);
        Assert.Equal(learned, Learned(_bench.Robot));

        // A host that did not end it still believes that the robot is simulated.
        Assert.Equal(ending is "button" or "silence" ? Status.NoSession : Status.Ok, _bench.Ask(PacketKind.Arm, 0));
    }

    private static byte[] Learned(Robot robot)
    {
        byte[] bytes = new byte[robot.Dea.MaxExportBytes];
        return bytes[..robot.Dea.Export(bytes, 0)];
    }

    private void Begin(bool motors)
    {
        Assert.Equal(Status.Ok, _bench.Ask(PacketKind.BeginLockstep, motors ? (byte)1 : (byte)0));
        _bench.Ask(PacketKind.Arm, 0);
    }

    private byte[] StepPacket() =>
        Wire.Encode(
            PacketKind.Step,
            100 + _steps,
            Wire.Step(new SensorInputs { TimeMs = 100 * _steps, HasFrame = true, BatteryMillivolts = 7400 }));

    /// <summary>Leaves the bench's own clock as on a board, where the injected time does not set it.</summary>
    private int[] Step()
    {
        _steps++;
        int ownTimeMs = _bench.SensorInputs.TimeMs;
        Assert.Null(_bench.Send(StepPacket()));
        _bench.Link.Tick(_bench.SensorInputs);
        _bench.SensorInputs.TimeMs = ownTimeMs;
        return Wire.Unpack(_bench.Heard[^1].Payload.AsSpan(1));
    }
}
