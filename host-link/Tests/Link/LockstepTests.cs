using BioTrack.Core;
using BioTrack.Core.Link;
using BioTrack.Core.Reporting;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Tests.Link;

public sealed class LockstepTests
{
    private readonly Bench _bench = new();
    private int _steps;

    [Fact]
    public void TheRobotKeepsTheHostsTimeHoweverLateTheStepsCome()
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
    public void AStepSentAgainGetsTheSameRecordAndRunsNoTick()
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
    public void TheRealMotorsRunOnlyIfAskedForAndWhileTheHostIsHeard(bool motors)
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
    public void HoweverItEndsTheRobotIsDisarmedAndHasItsOwnSettingsAndAdvisors(string ending)
    {
        _bench.Robot.Settings.TrySet(Setting.CoastMs, 777);
        _bench.Robot.Council.Decide(10, 20);
        _bench.Robot.Council.Learn(regained: true);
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
        byte[] bytes = new byte[robot.Council.MaxExportBytes];
        return bytes[..robot.Council.Export(bytes, 0)];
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
            Wire.Step(new Senses { TimeMs = 100 * _steps, HasFrame = true, BatteryMillivolts = 7400 }));

    /// <summary>Leaves the bench's own clock as on a board, where the injected time does not set it.</summary>
    private int[] Step()
    {
        _steps++;
        int ownTimeMs = _bench.Senses.TimeMs;
        Assert.Null(_bench.Send(StepPacket()));
        _bench.Link.Tick(_bench.Senses);
        _bench.Senses.TimeMs = ownTimeMs;
        return Wire.Unpack(_bench.Heard[^1].Payload.AsSpan(1));
    }
}
