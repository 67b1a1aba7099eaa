using BioTrack.Core.Link.Protocol;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Sharing;

/// <summary>The holder's end of one guest: it carries out what the guest asks.</summary>
internal sealed class GuestConnection(Stream stream, PortHolder holder) : IDisposable
{
    private readonly Lock _transfer = new();
    private bool _isTransferring;

    public MessagePipe Pipe { get; } = new(stream);

    public void Start() => Pipe.Start(Take, EndTransfer);

    public void Dispose() => Pipe.Dispose();

    private void Take(PipeMessage message)
    {
        switch (message)
        {
            case HaltMessage:
                holder.Halt();
                break;
            case AskMessage ask:
                if (ask.Kind == PacketKind.Stop) holder.Halt();
                Answer(ask.Id, () => holder.AskFor(this, ask.Kind, ask.Payloads));
                break;
            case BeginTransferMessage begin:
                Answer(begin.Id, BeginTransfer);
                break;
            case EndTransferMessage:
                EndTransfer();
                break;
        }
    }

    /// <summary>Not on the reading thread, so that a stop can overtake the request.</summary>
    private void Answer(int id, Func<Reply[]> work) => Background.Run("guest request", () =>
    {
        try
        {
            if (!Pipe.IsClosed) Pipe.Send(new AnswerMessage(id, work(), ""));
        }
        catch (LinkException e)
        {
            // A holder that is closing has cut the request short. The guest will put it to the next.
            if (!holder.IsClosed) Pipe.Send(new AnswerMessage(id, [], e.Message));
        }
    });

    private Reply[] BeginTransfer()
    {
        holder.BeginTransfer();
        lock (_transfer) _isTransferring = true;
        if (Pipe.IsClosed) EndTransfer();
        return [];
    }

    private void EndTransfer()
    {
        lock (_transfer)
        {
            if (_isTransferring) holder.EndTransfer();
            _isTransferring = false;
        }
    }
}
