using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;

namespace BioTrack.HostLink.Client;

/// <summary>
/// Gets frames into a robot in lockstep, at the best baud rate. It leaves out only rows that the robot has already, so
/// the result does not depend on which rows the firmware reads.
/// </summary>
internal sealed class FrameSender(Session session, int maxBaud)
{
    private readonly BaudNegotiator _baud = new(session, maxBaud);
    private byte[]? _robotsFrame;

    /// <summary>Returns the replies to the rows that were sent.</summary>
    public Reply[] Send(byte[] frame)
    {
        // Until every row is acknowledged, what the robot holds is unknown.
        (byte[]? held, _robotsFrame) = (_robotsFrame, null);
        if (_baud.IsDue)
        {
            held = null;
            _baud.Negotiate();
        }

        var pages = new List<byte[]>();
        for (int row = 0; row < FrameFormat.Height; row++)
        {
            Range place = (row * FrameFormat.RowBytes)..((row + 1) * FrameFormat.RowBytes);
            if (held is null || !frame.AsSpan(place).SequenceEqual(held.AsSpan(place)))
                pages.Add([Payload.FrameBlock, (byte)row, .. frame.AsSpan(place)]);
        }

        Reply[] replies = session.Ask(PacketKind.WritePage, [.. pages]);
        if (replies.All(reply => reply.Status == Status.Ok)) _robotsFrame = [.. frame];
        return replies;
    }
}
