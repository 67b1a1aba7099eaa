namespace BioTrack.Core;

/// <summary>The release, as the robot tells it to a host. A test holds it to the version of the build.</summary>
internal static class FirmwareVersion
{
    public const int Major = 2, Minor = 0, Patch = 0;
}
