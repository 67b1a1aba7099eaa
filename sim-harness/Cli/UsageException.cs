using BioTrack.Files;

namespace BioTrack.Cli;

/// <summary>A command line that lacks something. It ends as one that cannot be parsed does.</summary>
internal sealed class UsageException(string message) : InputException(message);
