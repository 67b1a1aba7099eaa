using BioTrack.Files;

namespace BioTrack.HostLink.Transports;

/// <summary>The robot cannot be reached, or refuses. The message names the port and the cause.</summary>
internal sealed class LinkException(string message, Exception? cause = null) : InputException(message, cause);
