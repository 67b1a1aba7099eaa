using System.IO.Hashing;
using System.IO.Pipes;
using System.Text;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Sharing;

/// <summary>
/// The named pipe at which one user's commands meet for one port. The system checks at both ends that the other is the
/// same user. On Linux and macOS it is a Unix socket.
/// </summary>
internal sealed class SharingPipe
{
    private const PipeOptions Options = PipeOptions.CurrentUserOnly | PipeOptions.Asynchronous;
    private const int BufferBytes = 65_536, ElectionLimitMs = 2000;

    private readonly string _id;

    public SharingPipe(PortAddress address)
    {
        byte[] key = Encoding.UTF8.GetBytes($"{Environment.UserName}\n{address.CanonicalName()}");
        _id = $"biotrack-{XxHash64.HashToUInt64(key):x16}";

        // Not the temporary folder, which differs between one user's terminals and services.
        Name = OperatingSystem.IsWindows() ? _id : $"/tmp/{_id}";
    }

    public string Name { get; }

    /// <summary>Null if no command of this user listens.</summary>
    public NamedPipeClientStream? TryConnect()
    {
        var pipe = new NamedPipeClientStream(".", Name, PipeDirection.InOut, Options);
        try
        {
            pipe.Connect(0);
            return pipe;
        }
        catch (Exception e) when (e is TimeoutException || IsRefusal(e))
        {
            pipe.Dispose();
            return null;
        }
    }

    /// <summary>
    /// Joins the command that listens, or else begins to listen, in one step so that two cannot both listen. Null if
    /// the system allows neither.
    /// </summary>
    public PipeStream? ConnectOrListen()
    {
        if (TryConnect() is { } joined) return joined;
        try
        {
            using var election = new Mutex(
                $"{_id}-election", new NamedWaitHandleOptions { CurrentUserOnly = true, CurrentSessionOnly = false });
            if (!Enter(election)) return null;
            try
            {
                // Windows frees a dead command's name. Elsewhere its socket file stays, and must be replaced.
                return TryConnect()
                    ?? (PipeStream)Listen(OperatingSystem.IsWindows() ? PipeOptions.FirstPipeInstance : default);
            }
            finally
            {
                election.ReleaseMutex();
            }
        }
        catch (Exception e) when (IsRefusal(e))
        {
            return null;
        }
    }

    /// <summary>Each guest needs an instance of its own.</summary>
    public NamedPipeServerStream Listen(PipeOptions more = PipeOptions.None) => new(
        Name, PipeDirection.InOut, NamedPipeServerStream.MaxAllowedServerInstances, PipeTransmissionMode.Byte,
        Options | more, BufferBytes, BufferBytes);

    public static bool IsRefusal(Exception e) =>
        e is IOException or UnauthorizedAccessException or System.Net.Sockets.SocketException;

    private static bool Enter(Mutex mutex)
    {
        try
        {
            return mutex.WaitOne(ElectionLimitMs);
        }
        catch (AbandonedMutexException)
        {
            // Its owner was killed, and it is ours now.
            return true;
        }
    }
}
