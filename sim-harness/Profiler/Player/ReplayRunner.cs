using System;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Core.Link;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;

namespace BioTrack.Profiler.Player;

/// <summary>
/// One robot with its link, played from inputs. The same source runs on the desktop, under the cost meter and on the
/// real interpreter, so only bytes and numbers go in and out.
/// </summary>
internal sealed class ReplayRunner : IStageObserver
{
    private readonly Robot _robot;
    private readonly SensorInputs _inputs = new();
    private readonly ReplayLine _line = new();
    private readonly LinkedRobot _link;

    /// <param name="setup">Every setting as a 32-bit number, then the learned advisors, if any.</param>
    public ReplayRunner(byte[] setup)
    {
        const int AdvisorsAt = Setting.Count * sizeof(int);
        var settings = new RobotSettings();
        for (int setting = 0; setting < Setting.Count; setting++)
            settings.TrySet(setting, BitConverter.ToInt32(setup, setting * sizeof(int)));
        _robot = new Robot(settings) { Observer = this };
        _link = new LinkedRobot(_robot, _inputs.Frame, _line, new StandInChecksum());
        if (setup.Length > AdvisorsAt && !_robot.Dea.Import(setup, AdvisorsAt, setup.Length - AdvisorsAt))
            throw new ArgumentException("The ensemble refused the advisors.");
    }

    public int[] Telemetry() => _robot.Telemetry.Values;

    public byte[] Learned()
    {
        byte[] buffer = new byte[AdvisorFormat.MaxBytes];
        byte[] learned = new byte[_robot.Dea.Export(buffer, 0)];
        Array.Copy(buffer, learned, learned.Length);
        return learned;
    }

    /// <summary>Does what a board's sensors do, so it is no part of a tick's cost.</summary>
    public void Load(byte[] input)
    {
        _inputs.TimeMs = BitConverter.ToInt32(input, TickInput.TimeMsAt);
        _inputs.FrameAgeMs = BitConverter.ToInt32(input, TickInput.FrameAgeMsAt);
        _inputs.LeftCount = BitConverter.ToInt32(input, TickInput.LeftCountAt);
        _inputs.RightCount = BitConverter.ToInt32(input, TickInput.RightCountAt);
        _inputs.BatteryMillivolts = BitConverter.ToInt32(input, TickInput.BatteryAt);
        _inputs.LastTickMs = BitConverter.ToInt32(input, TickInput.LastTickMsAt);
        _inputs.HasFrame = input[TickInput.HasFrameAt] != 0;
        int frameBytes = _inputs.HasFrame ? FrameFormat.Bytes : 0, receivedAt = TickInput.FrameAt + frameBytes;
        Array.Copy(input, TickInput.FrameAt, _inputs.Frame, 0, frameBytes);
        _line.Receive(input, receivedAt, input.Length - receivedAt);
    }

    /// <summary>Answers all that the host has sent, as a board would between ticks, and then ticks.</summary>
    public void Tick()
    {
        while (_link.Serve(_inputs.TimeMs))
        {
        }

        _link.Tick(_inputs);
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
