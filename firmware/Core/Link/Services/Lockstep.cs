using System;
using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;

namespace BioTrack.Core.Link.Services;

/// <summary>
/// The robot on a host's inputs and a host's time. Its own settings and advisors are put aside meanwhile, so
/// a host that dies in mid-run leaves nothing of a simulated world behind.
/// </summary>
internal sealed class Lockstep(Robot robot, byte[] frame)
{
    public bool Active, DrivesMotors, StepWaiting;

    /// <summary>The sequence number of the latest step.</summary>
    public int StepSequence;

    // These exist only during a run, so that a real chase has their heap.
    private byte[]? _step, _ownAdvisors;
    private int[]? _ownSettings;
    private int _ownAdvisorBytes;

    public void Begin(bool drivesMotors)
    {
        _step = new byte[Payload.StepBytes];
        _ownSettings = new int[Setting.Count];
        _ownAdvisors = new byte[AdvisorFormat.MaxBytes];
        Array.Copy(robot.Settings.Values, 0, _ownSettings, 0, Setting.Count);
        _ownAdvisorBytes = robot.Dea.Export(_ownAdvisors, 0);

        // The run must start as on a robot just switched on, or it would not match the simulator's.
        robot.Dea.Clear();
        Array.Clear(robot.Telemetry.Values, 0, Field.Count);
        Array.Clear(frame, 0, FrameFormat.Bytes);
        DrivesMotors = drivesMotors;
        Active = true;
    }

    public void End(StopReason reason)
    {
        if (!Active) return;
        robot.Stop(reason);
        int[] settings = _ownSettings!;
        for (int setting = 0; setting < Setting.Count; setting++) robot.Settings.TrySet(setting, settings[setting]);
        robot.Dea.Import(_ownAdvisors!, 0, _ownAdvisorBytes);
        _step = _ownAdvisors = null;
        _ownSettings = null;
        Active = DrivesMotors = StepWaiting = false;
    }

    public Status WriteRow(int row, byte[] source, int offset, int count)
    {
        if (!Active) return Status.NotInLockstep;
        if (row >= FrameFormat.Height || count != FrameFormat.RowBytes) return Status.Invalid;
        Array.Copy(source, offset, frame, row * FrameFormat.RowBytes, count);
        return Status.Ok;
    }

    public void Accept(PacketReader step)
    {
        Array.Copy(step.Bytes, step.PayloadAt, _step!, 0, Payload.StepBytes);
        StepSequence = step.Sequence;
        StepWaiting = true;
    }

    /// <summary>Puts the waiting step's inputs in place of the robot's own.</summary>
    public void Inject(SensorInputs inputs)
    {
        byte[] step = _step!;
        inputs.TimeMs = BitConverter.ToInt32(step, 0);
        inputs.LeftCount = BitConverter.ToInt32(step, 4);
        inputs.RightCount = BitConverter.ToInt32(step, 8);
        inputs.BatteryMillivolts = BitConverter.ToInt16(step, 12);
        inputs.HasFrame = step[14] != 0;
        inputs.FrameAgeMs = BitConverter.ToInt16(step, 15);
        inputs.LastTickMs = BitConverter.ToInt16(step, 17);
        StepWaiting = false;
    }
}
