using System.Diagnostics;
using BioTrack.Core;
using BioTrack.Core.Link;
using BioTrack.Core.Reporting;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Serving;
using BioTrack.World.Chases;

namespace BioTrack.World.Linked;

/// <summary>
/// The core behind a link, in a simulated world that runs in real time and waits while a host injects its own.
/// </summary>
/// <param name="armed">Whether its button is pressed as it starts.</param>
internal sealed class VirtualRobot(Simulation world, bool armed = false) : IVirtualRobot, IStore, IStageObserver
{
    private readonly Robot _robot = new(world.Scenario.NewSettings());
    private readonly Rig _rig = new(world);
    private readonly Senses _senses = new();
    private long _stageStart;

    public void Run(IServedPort port, CancellationToken cancel)
    {
        _robot.Observer = this;
        var link = new LinkedRobot(_robot, _senses.Frame, port, Crc32Checksum.Instance)
        {
            Store = this,
            SpareFrame = new byte[_senses.Frame.Length],
        };
        if (armed) link.PressButton();

        var clock = Stopwatch.StartNew();
        for (long dueMs = 0; !cancel.IsCancellationRequested;)
        {
            long nowMs = clock.ElapsedMilliseconds;
            bool busy = link.Serve((int)nowMs);
            if (link.InLockstep ? link.StepWaiting : nowMs >= dueMs)
            {
                // Ticks that a busy computer or a lockstep run has missed are not made up for.
                if (nowMs - dueMs >= Robot.TickMs) dueMs = nowMs;
                Tick(link, (int)(link.InLockstep ? nowMs : dueMs));
                if (!link.InLockstep) dueMs += Robot.TickMs;
            }
            else if (!busy)
            {
                port.Wait(link.InLockstep ? Robot.TickMs : (int)(dueMs - nowMs));
            }
        }
    }

    /// <summary>It never restarts, so its memory is its storage.</summary>
    bool IStore.Save(Robot robot) => true;

    void IStageObserver.Finished(Stage stage)
    {
        double tenthsOfMs = Stopwatch.GetElapsedTime(_stageStart).TotalMilliseconds * 10;
        _robot.Telemetry.Values[Field.SeeTime + (int)stage] = Telemetry.Short((float)tenthsOfMs);
        _stageStart = Stopwatch.GetTimestamp();
    }

    private void Tick(LinkedRobot link, int timeMs)
    {
        bool inOwnWorld = !link.InLockstep;
        if (inOwnWorld) Sense(link.TakesFrames);
        _senses.TimeMs = timeMs;
        _stageStart = Stopwatch.GetTimestamp();
        link.Tick(_senses);
        if (inOwnWorld) _rig.Act(new Duties(link.LeftDutyPermille, link.RightDutyPermille));
    }

    private void Sense(bool takesFrame)
    {
        Senses sensed = _rig.Sense();
        _senses.HasFrame = takesFrame && sensed.HasFrame;
        if (_senses.HasFrame) sensed.Frame.CopyTo(_senses.Frame, 0);
        (_senses.LeftCount, _senses.RightCount) = (sensed.LeftCount, sensed.RightCount);
        (_senses.FrameAgeMs, _senses.LastTickMs, _senses.BatteryMillivolts) = (
            sensed.FrameAgeMs, 0, sensed.BatteryMillivolts);
    }
}
