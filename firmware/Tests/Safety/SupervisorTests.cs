using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Safety;

/// <summary>Through the whole robot, since a reason is worth something only if the motors obey it.</summary>
public class SupervisorTests
{
    private const int CameraTicks = 10, StallTicks = 20, LowMillivolts = 6400;

    private readonly TestSetup _setup = new(
        (Setting.CameraTimeoutMs, CameraTicks * Robot.TickMs),
        (Setting.StallTimeoutMs, StallTicks * Robot.TickMs),
        (Setting.LowBatteryMillivolts, LowMillivolts));

    private readonly TestArena _arena;

    public SupervisorTests() => _arena = new TestArena(_setup);

    [Fact]
    public void It_boots_disarmed_and_cannot_be_steered()
    {
        Assert.False(_arena.Robot.Steer(200, 0));
        AssertStaysStopped(StopReason.Boot);
    }

    [Theory]
    [InlineData((int)StopReason.Asked)]
    [InlineData((int)StopReason.LinkLost)]
    [InlineData((int)StopReason.Fault)]
    public void A_stop_cuts_the_motors_before_the_next_tick(int reason)
    {
        Start();
        _arena.Robot.Stop((StopReason)reason);

        Assert.Equal((0, 0), (_arena.Robot.LeftDutyPermille, _arena.Robot.RightDutyPermille));
        AssertStaysStopped((StopReason)reason);
    }

    [Fact]
    public void One_low_reading_passes_and_a_flat_battery_disarms()
    {
        Start();
        foreach (int millivolts in (int[])[LowMillivolts - 1, LowMillivolts, LowMillivolts - 1])
        {
            _arena.Inputs.BatteryMillivolts = millivolts;
            _arena.Run(1);
            AssertRuns();
        }

        _arena.Run(2);
        _arena.Inputs.BatteryMillivolts = 8000;
        AssertStaysStopped(StopReason.LowBattery);
    }

    [Fact]
    public void One_lost_frame_is_bridged_and_a_few_only_pause()
    {
        Start();
        _arena.Inputs.HasFrame = false;
        _arena.Run(1);
        AssertRuns();

        _arena.Run(2);
        Assert.Equal(ArmedBy.Button, _arena.Robot.Supervisor.ArmedBy);
        Assert.Equal(StopReason.StaleCamera, _arena.Robot.Supervisor.Reason);
        Assert.Equal((0, 0), (_arena[Field.LeftDuty], _arena[Field.RightDuty]));

        _arena.Inputs.HasFrame = true;
        _arena.Run(1);
        AssertRuns();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-5000)]
    public void A_dead_camera_disarms_even_if_the_clock_stands_or_runs_back(int stepMs)
    {
        Start();
        _arena.Inputs.HasFrame = false;
        for (int tick = 0; tick <= CameraTicks; tick++)
        {
            _arena.Run(1);
            _arena.Inputs.TimeMs += stepMs - Robot.TickMs;
        }

        _arena.Inputs.HasFrame = true;
        AssertStaysStopped(StopReason.StaleCamera);
    }

    [Fact]
    public void A_person_may_steer_without_a_camera_until_the_orders_lapse()
    {
        Start();
        _arena.Inputs.HasFrame = false;
        for (int tick = 0; tick < 2 * CameraTicks; tick++)
        {
            _arena.Robot.Steer(200, 0);
            _arena.Run(1);
            AssertRuns();
        }

        _arena.Run(Robot.SteerLapseMs / Robot.TickMs);
        Assert.Equal((Mode.Manual, 0, 0), (_arena.Robot.Mode, _arena[Field.LeftDuty], _arena[Field.RightDuty]));
    }

    [Theory]
    [InlineData(500, 2)]
    [InlineData(2000, 2)]
    [InlineData(6000, 2)]
    [InlineData(20000, 2)]
    [InlineData(500, 0)]
    [InlineData(2000, 0)]
    [InlineData(6000, 0)]
    public void Wheels_that_stay_blocked_disarm_it_whatever_it_tries(int ramp, int colours)
    {
        _setup.Settings.TrySet(Setting.RampPermillePerS, ramp);
        Start();
        _setup.Settings.TrySet(Setting.TargetColours, colours);
        _arena.Robot.Arm(ArmedBy.Button);
        _arena.Blocks = _ => true;
        _arena.Run(StallTicks - 1);
        Assert.Equal(StopReason.None, _arena.Robot.Supervisor.Reason);

        _arena.Run(2 * StallTicks);
        _arena.Blocks = _ => false;
        AssertStaysStopped(StopReason.Stall);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(250)]
    [InlineData(300)]
    public void Frames_that_are_steadily_slower_than_ticks_cause_no_pause(int frameMs)
    {
        Start();
        for (int tick = 0; tick < 40; tick++)
        {
            _arena.Inputs.HasFrame = tick * Robot.TickMs % frameMs < Robot.TickMs;
            _arena.Run(1);
            if (tick >= 15) Assert.Equal(StopReason.None, _arena.Robot.Supervisor.Reason);
        }

        _arena.Inputs.HasFrame = false;
        _arena.Run(4);
        Assert.Equal(StopReason.StaleCamera, _arena.Robot.Supervisor.Reason);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(1500)]
    public void Silence_stops_a_robot_that_the_host_armed_before_the_next_tick(int timeoutMs)
    {
        _setup.Settings.TrySet(Setting.LinkTimeoutMs, timeoutMs);
        Start(ArmedBy.Host);
        _arena.Robot.Supervise(new LinkStatus { SilentMs = timeoutMs });
        Assert.True(_arena.Robot.Supervisor.MotorsEnabled);

        _arena.Robot.Supervise(new LinkStatus { SilentMs = timeoutMs + 1 });
        Assert.Equal((0, 0), (_arena.Robot.LeftDutyPermille, _arena.Robot.RightDutyPermille));

        _arena.Robot.Supervise(new LinkStatus { SilentMs = 0 });
        AssertStaysStopped(StopReason.LinkLost);
    }

    [Fact]
    public void A_robot_armed_by_its_button_needs_no_host()
    {
        Start();
        _arena.Robot.Supervise(new LinkStatus());
        _arena.Run(1);

        AssertRuns();
        Assert.True(_arena.Robot.Supervisor.MotorsEnabled);
    }

    [Theory]
    [InlineData(true, 0, true)]
    [InlineData(true, 60_000, false)]
    [InlineData(false, 0, false)]
    [InlineData(false, 60_000, false)]
    public void In_lockstep_the_run_goes_on_and_the_real_motors_need_consent_and_a_live_host(
        bool drivesMotors, int silentMs, bool enabled)
    {
        Start(ArmedBy.Host);
        var link = new LinkStatus { Lockstep = true, LockstepDrivesMotors = drivesMotors, SilentMs = silentMs };
        _arena.Robot.Supervise(link);
        _arena.Run(1);

        AssertRuns();
        Assert.Equal(enabled, _arena.Robot.Supervisor.MotorsEnabled);
    }

    private void Start(ArmedBy by = ArmedBy.Button)
    {
        _arena.Robot.Arm(by);
        _arena.Run(3);
        AssertRuns();
    }

    private void AssertRuns()
    {
        Assert.Equal(StopReason.None, (StopReason)_arena[Field.StopReason]);
        Assert.NotEqual((0, 0), (_arena[Field.LeftDuty], _arena[Field.RightDuty]));
    }

    private void AssertStaysStopped(StopReason reason)
    {
        for (int tick = 0; tick < 5; tick++)
        {
            _arena.Run(1);
            Assert.Equal(reason, (StopReason)_arena[Field.StopReason]);
            Assert.Equal(ArmedBy.Nobody, (ArmedBy)_arena[Field.ArmedBy]);
            Assert.Equal(Mode.Idle, (Mode)_arena[Field.Mode]);
            Assert.Equal((0, 0), (_arena[Field.LeftDuty], _arena[Field.RightDuty]));
        }
    }
}
