using BioTrack.Core.Link.Protocol;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Client;

/// <summary>What a <see cref="RobotClient"/> talks through: a port of its own, or one that commands share.</summary>
internal interface ISession : IDisposable
{
    RobotIdentity Identity { get; }

    /// <summary>Whether the port is gone or the robot has fallen silent.</summary>
    bool IsLost { get; }

    /// <summary>Sends a stop once, ahead of any request that waits its turn.</summary>
    void Halt();

    /// <summary>Asks with each payload, and returns the replies in order.</summary>
    /// <exception cref="LinkException">The robot does not answer.</exception>
    Reply[] Ask(PacketKind kind, byte[][] payloads);

    /// <summary>
    /// Waits for other commands' transfers, and keeps them out until <see cref="EndTransfer"/>: the robot has one
    /// buffer for each block. For one thread at a time.
    /// </summary>
    void BeginTransfer();

    void EndTransfer();

    /// <summary>The port itself. Other commands can only stop the robot until <see cref="Release"/>.</summary>
    /// <exception cref="LinkException">Another command is using the port.</exception>
    Session Reserve();

    void Release();
}
