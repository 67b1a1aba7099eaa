using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Sharing;

/// <summary>
/// Hands a stop to the command that holds the port, before the command line is parsed: building the table of commands
/// takes longer than the rest of `stop` together. The command then runs as usual, and confirms the stop or reports why
/// it cannot.
/// </summary>
internal static class EarlyStop
{
    public static void SendIfAsked(string[] args)
    {
        if (args is not ["stop", "--port", var port]) return;
        try
        {
            using Stream? holder = new SharingPipe(new PortAddress(port)).TryConnect();
            holder?.Write(MessageCodec.Encode(new HaltMessage()));
        }
        catch (Exception e) when (SharingPipe.IsRefusal(e))
        {
            // The command itself meets the same fault, and has a message for it.
        }
    }
}
