using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Logs;

namespace BioTrack.Simulator.Linked;

/// <param name="Inputs">Valid until the next tick is read.</param>
/// <param name="Logged">What the robot made of them when they were recorded, if that is known.</param>
internal sealed record RecordedTick(SensorInputs Inputs, TickEntry? Logged = null);

/// <summary>What <see cref="Playback"/> gives a robot in place of a world.</summary>
internal interface IRecording : IDisposable
{
    /// <summary>The settings that it was recorded with, or else the defaults.</summary>
    RobotSettings Settings { get; }

    /// <summary>What the recorded robot had learned, if that is known.</summary>
    byte[]? Advisors { get; }

    /// <summary>False if the encoders stand still, as with a video.</summary>
    bool HasEncoders { get; }

    /// <summary>What the user should know of the input, once it has been played.</summary>
    IEnumerable<string> Warnings { get; }

    IEnumerable<RecordedTick> Ticks(Action<double> progress);
}
