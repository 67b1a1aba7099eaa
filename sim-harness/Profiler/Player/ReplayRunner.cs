using System;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Link;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;

namespace BioTrack.Profiler.Player;

/// <summary>
/// One robot with its link, played from cues. The same source runs on the desktop, under the cost meter and on the real
/// interpreter, so only bytes and numbers go in and out.
/// </summary>
internal sealed class ReplayRunner : IStageObserver
{
    private readonly Robot _robot;
    private readonly SensorInputs _senses = new();
    private readonly PlayedLine _line = new();
    private readonly LinkedRobot _link;

    /// <param name="setup">Every setting as a 32-bit number, then the learned advisors, if any.</param>
    public ReplayRunner(byte[] setup)
    {
        const int AdvisorsAt = Setting.Count * sizeof(int);
        var settings = new RobotSettings();
        for (int setting = 0; setting < Setting.Count; setting++)
            settings.TrySet(setting, BitConverter.ToInt32(setup, setting * sizeof(int)));
        _robot = new Robot(settings) { Observer = this };
        _link = new LinkedRobot(_robot, _senses.Frame, _line, new StandInChecksum());
        if (setup.Length > AdvisorsAt && !_robot.Dea.Import(setup, AdvisorsAt, setup.Length - AdvisorsAt))
            throw new ArgumentException("The council refused the advisors.");
    }

    public int[] Telemetry() => _robot.Telemetry.Values;

    public byte[] Learned()
    {
        byte[] buffer = new byte[_robot.Dea.MaxExportBytes];
        byte[] learned = new byte[_robot.Dea.Export(buffer, 0)];
        Array.Copy(buffer, learned, learned.Length);
        return learned;
    }

    /// <summary>Does what a board's sensors do, so it is no part of a tick's cost.</summary>
    public void Load(byte[] cue)
    {
        _senses.TimeMs = BitConverter.ToInt32(cue, TickInput.TimeMsAt);
        _senses.FrameAgeMs = BitConverter.ToInt32(cue, TickInput.FrameAgeMsAt);
        _senses.LeftCount = BitConverter.ToInt32(cue, TickInput.LeftCountAt);
        _senses.RightCount = BitConverter.ToInt32(cue, TickInput.RightCountAt);
        _senses.BatteryMillivolts = BitConverter.ToInt32(cue, TickInput.BatteryAt);
        _senses.LastTickMs = BitConverter.ToInt32(cue, TickInput.LastTickMsAt);
        _senses.HasFrame = cue[TickInput.HasFrameAt] != 0;
        int frameBytes = _senses.HasFrame ? FrameFormat.Bytes : 0, receivedAt = TickInput.FrameAt + frameBytes;
        Array.Copy(cue, TickInput.FrameAt, _senses.Frame, 0, frameBytes);
        _line.Receive(cue, receivedAt, cue.Length - receivedAt);
    }

    /// <summary>Answers all that the host has sent, as a board would between ticks, and then ticks.</summary>
    public void Tick()
    {
        while (_link.Serve(_senses.TimeMs))
        {
        }

        _link.Tick(_senses);
    }

    /// <summary>The last tick's telemetry fields, the bytes sent and the advisors, with spaces between.</summary>
    public string Output()
    {
        string line = "";
        foreach (int value in Telemetry()) line += value.ToString() + " ";
        return line + _line.Sent() + " " + Convert.ToBase64String(Learned());
    }

    public void Finished(Stage stage)
    {
    }
}
