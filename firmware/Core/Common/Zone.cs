namespace BioTrack.Core.Common;

/// <summary>What found the target. As in Li's foveal sensor, each zone measures with its own variance.</summary>
internal enum Zone
{
    None,

    /// <summary>The fovea, where the target was expected.</summary>
    Fovea,

    /// <summary>The band, by colour.</summary>
    Colour,

    /// <summary>The band, by ESTMD.</summary>
    Motion,
}
