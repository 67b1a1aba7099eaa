namespace BioTrack.Core.Common;

internal enum ArmedBy
{
    Nobody,

    /// <summary>The robot stops when the link is lost.</summary>
    Host,

    /// <summary>The robot runs alone.</summary>
    Button,
}
