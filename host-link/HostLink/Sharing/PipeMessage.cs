using BioTrack.Core.Link.Protocol;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Sharing;

/// <summary>What passes between the command that holds a port and one of its guests.</summary>
internal abstract record PipeMessage;

/// <summary>From a guest: it is still running.</summary>
internal sealed record AliveMessage : PipeMessage;

/// <summary>From a guest: <see cref="ISession.Halt"/>.</summary>
internal sealed record HaltMessage : PipeMessage;

/// <summary>From a guest: <see cref="ISession.Ask"/>.</summary>
internal sealed record AskMessage(int Id, PacketKind Kind, byte[][] Payloads) : PipeMessage;

/// <summary>From a guest: <see cref="ISession.BeginTransfer"/>.</summary>
internal sealed record BeginTransferMessage(int Id) : PipeMessage;

/// <summary>From a guest: <see cref="ISession.EndTransfer"/>.</summary>
internal sealed record EndTransferMessage : PipeMessage;

/// <summary>From the holder, for the request with this number.</summary>
/// <param name="Error">Empty if the robot answered.</param>
internal sealed record AnswerMessage(int Id, Reply[] Replies, string Error) : PipeMessage;

internal sealed record UpdateMessage(LinkUpdate Update) : PipeMessage;

/// <summary>From the holder: first of all, then regularly, and before any command arms the robot.</summary>
internal sealed record StatusMessage(int ProcessId, RobotIdentity Identity, bool IsLost, Armer Armer) : PipeMessage;

/// <summary>Which command armed the robot last, as a guest sees it.</summary>
internal enum Armer
{
    HolderOrNobody,
    ThisGuest,
    OtherGuest,
}
