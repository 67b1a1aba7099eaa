namespace BioTrack.Files;

/// <summary>A fault the user can correct. Its message names the file, line or option and the cause.</summary>
internal class InputException(string message, Exception? cause = null) : Exception(message, cause);
